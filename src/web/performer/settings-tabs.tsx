import { useSignal } from '@preact/signals'
import type { ComponentChildren, JSX } from 'preact'
import { TabList } from '../shared/tabs.js'
import { BandTab } from './band-tab.js'
import { KitLearning, KitSounds } from './drums-tab.js'
import { Group } from './group.js'
import type { HostParts } from './host-parts.js'
import { MidiLearn } from './midi-learn.js'
import type { ModelProps } from './model.js'
import { SettingField } from './setting-field.js'

/** Where each setting goes: its tab, then its group. The first tab is what a singer reaches for during a set. */
const LAYOUT: Readonly<Record<string, Record<string, readonly string[]>>> = {
  Sound: {
    Notes: ['key', 'scale', 'chord', 'octave'],
    Players: ['inflection', 'harmony', 'section', 'hornMute'],
    Tone: ['morph', 'morphTo', 'morphMethod', 'unvoiced'],
    Levels: ['volumeDb', 'room', 'dry', 'gateDb'],
  },
  Feel: {
    'Pitch': ['snapStrength', 'snapMs', 'frets'],
    'Expression': ['sharpness', 'brightness', 'breath', 'growl'],
    'Vowel': ['plunger', 'vowelShade', 'morphFollows', 'morphFollowDepth'],
    'Listening': ['sensitivity', 'tuningHz'],
  },
  Band: {},
  Drums: {},
  MIDI: {
    'Notes out': ['midiProfile', 'midiChannel', 'midiProgram', 'transposeSemitones'],
    'Expression out': ['bendRangeSemitones', 'vowelCc', 'breathinessCc', 'roughnessCc'],
  },
}
const KIT_SETTINGS = ['kitMode', 'drumVolumeDb']
/** Settings with inputs outside the table. Any other that the table lacks goes in `OVERFLOW_GROUP`. */
const PLACED = [
  'mute', 'bypass', 'certainty', ...KIT_SETTINGS, ...Object.values(LAYOUT).flatMap((tab) => Object.values(tab).flat()),
]
const OVERFLOW_GROUP = 'Listening'

interface SettingsTabsProps extends ModelProps {
  parts: HostParts
  /** Shown beside the tabs. */
  children: ComponentChildren
}

/** A field for every setting. */
export function SettingsTabs({ model, parts, children }: SettingsTabsProps): JSX.Element {
  const tab = useSignal('Sound')
  const controls = model.controls.value
  const unplaced = controls.map(({ name }) => name).filter((name) => !PLACED.includes(name))
  const fields = (names: readonly string[]): JSX.Element[] => names
    .flatMap((name) => controls.find((control) => control.name === name) ?? [])
    .map((control) => <SettingField key={control.name} model={model} control={control} />)
  return (
    <>
      <div class="tab-row">
        <TabList label="Settings" names={Object.keys(LAYOUT)} chosen={tab.value} panelId="settings"
          onChoose={(name) => (tab.value = name)} />
        {children}
      </div>
      <div id="settings" role="tabpanel" aria-label={tab.value}>
        {tab.value === 'Band' && <BandTab model={model} parts={parts} />}
        {tab.value === 'Drums' && (
          <>
            <Group title="Kit">{fields(KIT_SETTINGS)}{parts.kitFiles}</Group>
            <KitSounds model={model} />
            <KitLearning model={model} />
          </>
        )}
        {tab.value === 'MIDI' && (
          <>
            <Group title="Ports">{parts.midiPorts}{fields(['certainty'])}</Group>
            <Group title="Knobs and pedals"><MidiLearn model={model} /></Group>
          </>
        )}
        {Object.entries(LAYOUT[tab.value]).map(([title, names]) => (
          <Group key={title} title={title}>{fields(title === OVERFLOW_GROUP ? [...names, ...unplaced] : names)}</Group>
        ))}
      </div>
    </>
  )
}
