import { existsSync, statSync } from 'node:fs'
import { join } from 'node:path'
import type { Sound } from '../dsp/sound.js'
import { soloOf } from '../engine/lineup.js'
import { renderSamples } from '../engine/renderer.js'
import { DEFAULT_SETTINGS } from '../engine/settings.js'
import { planTake } from '../engine/take-plan.js'
import { UsageError, UserError } from '../errors.js'
import { encodeWav } from '../node/audio-files/wav-writer.js'
import { loadInstrument } from '../node/database/load.js'
import { STANDARD_STREAM } from '../node/files/file-error.js'
import { encodeMidiFile } from '../formats/midi/write.js'
import { makeFolder, writeOutput } from '../node/files/output.js'
import { type Panel, Spectrogram, encodeFigure } from '../formats/plot/figure.js'
import { pianoRollPanel } from '../formats/plot/piano-roll.js'
import { transcribe } from '../engine/transcribe.js'
import { DEMO_BPM, demoVoice } from '../voice/demo/phrase.js'
import { tell } from './messages.js'
import { refuseNoPath } from './path-checks.js'

/** The phrase lies where a trumpet plays, which is two octaves above a bass line. */
const BASS_OCTAVE = -2
/** As a player would play the line, with a trace of the singer left in it. */
const INFLECTION = 0.15
const PANEL_HEIGHT = 210
const VOICE_FILE = 'voice.wav'

async function play(voice: Sound, instrument: string, octave: number): Promise<Sound> {
  const { samples, sampleRateHz } = voice
  const settings = { ...DEFAULT_SETTINGS, instrument, octave, inflection: INFLECTION }
  const lineup = soloOf(await loadInstrument(instrument))
  const performance = await planTake(() => [samples], sampleRateHz, { settings, lineup })
  return { ...voice, samples: renderSamples(samples, sampleRateHz, performance) }
}

function panelOf(name: string, sound: Sound, topHz: number, windowSeconds?: number): Panel {
  return {
    label: `${name} (Hz)`, range: [0, topHz], height: PANEL_HEIGHT, spectrogram: Spectrogram.of(sound, windowSeconds),
  }
}

/** The user did not choose these names, so only an earlier demo, known by its voice's size, is replaced. */
function refuseOthersFiles(folder: string, names: string[], voiceBytes: number): void {
  const voicePath = join(folder, VOICE_FILE)
  if (existsSync(voicePath) && statSync(voicePath).size === voiceBytes) return
  const taken = names.map((name) => join(folder, name)).find((path) => existsSync(path))
  if (taken) throw new UserError(`The demo would replace ${taken}. Move that file, or give -o another folder.`)
}

export async function writeDemo(folder: string): Promise<void> {
  refuseNoPath('-o', folder)
  if (folder === STANDARD_STREAM) throw new UsageError('The demo is five files. Give -o a folder.')
  await makeFolder(folder)
  const voice = demoVoice()
  const [trumpet, bass] = [await play(voice, 'trumpet', 0), await play(voice, 'bass', BASS_OCTAVE)]
  const transcription = await transcribe([voice.samples], voice.sampleRateHz)
  const panels = [
    panelOf('Voice', voice, 7000),
    panelOf('Trumpet', trumpet, 7000),
    panelOf('Bass', bass, 2000, 0.08),
    { ...pianoRollPanel(transcription), label: 'MIDI', height: 260 },
  ]
  const wav = ({ samples, sampleRateHz }: Sound): Uint8Array => encodeWav([samples], sampleRateHz)
  const files = [
    [VOICE_FILE, 'a synthetic singer', wav(voice)],
    ['trumpet.wav', 'that voice playing the trumpet', wav(trumpet)],
    ['bass.wav', `and the bass, with --octave ${BASS_OCTAVE}`, wav(bass)],
    ['voice.mid', 'its notes, bends and dynamics', encodeMidiFile(transcription.log, { bpm: DEMO_BPM, name: 'Demo' })],
    ['demo.png', 'a picture of all four', encodeFigure({ title: 'A voice, and what scatsynth makes of it', panels })],
  ] as const
  refuseOthersFiles(folder, files.map(([name]) => name), files[0][2].length)
  for (const [name, , bytes] of files) await writeOutput(join(folder, name), bytes)
  tell(`Wrote the demo to ${folder}:`)
  for (const [name, description] of files) tell(`  ${name.padEnd(13)}${description}`)
  tell('To try your own voice: scatsynth render take.wav -o trumpet.wav')
}
