// What JavaScript sees of the core.

/** The modules of `src/engine/exports` whose functions JavaScript calls. */
export const ENTRY_FILES = ['analyzer.ts', 'engine.ts', 'instruments.ts', 'samples.ts']

/** The classes that are passed between JavaScript and the core. */
export const RECORDS = [
  'VoiceFrame', 'EngineStatus', 'Behaviour', 'Template', 'LineNote', 'KitModel',
  'EngineSetup', 'VoiceSetup', 'PlayerSetup', 'Harmony', 'MixSetup', 'MidiSetup', 'KitSetup',
]
