import type { Settings } from '../../engine/settings.js'
import { STANDARD_STREAM } from '../../node/files/file-error.js'
import type { AudioSetup, RunningAudio } from '../../node/live/audio-host.js'
import { DEFAULT_PROFILE, profileForPlay } from '../../node/live/calibration/profiles.js'
import { readSetList } from '../../node/live/controls/set-list.js'
import { Desk } from '../../node/live/desk.js'
import { FileVoice } from '../../node/live/file-voice.js'
import { openMidiRelay } from '../../node/live/midi-relay.js'
import { Show } from '../../node/live/show.js'
import { inputFileOf } from '../audio-options.js'
import type { PlayOptions } from '../commands/play.js'
import { tell } from '../messages.js'
import { Ending } from './ending.js'
import { clock } from './status-line.js'
import { Terminal } from './terminal.js'

/** Where takes go when recording is started from a key, a pedal or the page. */
const USUAL_RECORD_FOLDER = 'scatsynth-takes'
/** For the last note's release and the room, after a file has ended. */
const TAIL_MS = 500

type Closer = () => unknown

function describe(
  { inputName, outputName, devices, sampleRateHz, bufferSamples }: RunningAudio,
  fileName: string | undefined,
): string {
  const route = `from ${fileName ?? `"${inputName}"`} to ${outputName === null ? 'no output' : `"${outputName}"`}`
  const buffer = bufferSamples && `buffers of ${Math.round((1000 * bufferSamples) / sampleRateHz)} ms`
  return `${route} (${[devices?.system, `${sampleRateHz} Hz`, buffer].filter(Boolean).join(', ')})`
}

function summary({ monitor }: Show): string {
  const { reading, dropouts, lateBlockCount, blockCount, longestBlockMs } = monitor
  const longest = `the longest took ${longestBlockMs.toFixed(2)} ms`
  const blocks = `${lateBlockCount} of ${blockCount} blocks over their time (${longest})`
  return `Played ${clock(reading.timeSeconds)}: ${dropouts} ${dropouts === 1 ? 'dropout' : 'dropouts'}, ${blocks}.`
}

async function openController(portName: string, show: Show, closers: Closer[]): Promise<string> {
  const [{ openMidiIn }, { Controller }, { ControllerMap }] = await Promise.all([
    import('../../node/live/midi/input.js'),
    import('../../node/live/controls/controller.js'),
    import('../../node/live/controls/controller-map.js'),
  ])
  const controller = (show.controller = new Controller(show, await ControllerMap.load()))
  const port = openMidiIn(
    portName,
    (...message) => controller.send(...message),
    (notice) => {
      controller.dropChord()
      show.notify(notice)
    },
  )
  closers.push(() => port.close())
  return port.name
}

/** Readies all but the audio, so that a mistake is reported before there is sound. Adds to `closers` and `greeting`. */
async function prepare(
  options: PlayOptions,
  flags: Partial<Settings>,
  audio: AudioSetup,
  closers: Closer[],
  greeting: string[],
): Promise<Show> {
  const notify = (text: string): void => show.notify(text)
  const path = inputFileOf(options)
  const file = path === undefined ? undefined : await FileVoice.open(path, options.loop ?? false, notify)
  closers.push(() => file?.close())
  // Closing waits for the read that is under way, which a pipe may never answer.
  if (path === STANDARD_STREAM) closers.push(() => process.stdin.destroy())
  const profile = await profileForPlay(options.profile)
  const programs = options.setList === undefined ? undefined : await readSetList(options.setList)
  const desk = await Desk.open({ preset: options.preset, flags, programs, profile })
  const midi =
    options.midiOut === undefined
      ? undefined
      : await openMidiRelay(options.midiOut === true ? undefined : options.midiOut, notify)
  closers.push(() => midi?.close())
  const request = { ...audio.request, sampleRateHz: file?.sampleRateHz }
  const show = new Show(desk, { ...audio, request, file, midi, recordFolder: options.record ?? USUAL_RECORD_FOLDER })

  if (profile)
    greeting.push(`Using the profile "${options.profile ?? DEFAULT_PROFILE}"; --profile none plays without it.`)
  if (midi) greeting.push(`Sending MIDI to "${midi.name}".`)
  if (options.midiIn !== undefined)
    greeting.push(`Listening to MIDI from "${await openController(options.midiIn, show, closers)}".`)
  if (options.ui) {
    const page = await (await import('../../node/performer/serve.js')).servePerformerPage(show, { port: options.port })
    closers.push(() => page.close())
    greeting.push(`The performer's page is at ${page.url}`)
  }
  return show
}

async function perform(show: Show, options: PlayOptions, greeting: string[], ending: Ending): Promise<void> {
  const terminal = new Terminal(show)
  const file = inputFileOf(options)
  let timer: NodeJS.Timeout | undefined
  show.on('fileEnded', (error) => {
    if (error !== undefined) ending.end(error)
    else if (options.seconds === undefined) timer = setTimeout(ending.end, TAIL_MS)
  })
  try {
    await Promise.race([show.start(), ending.reached])
    if (show.audio) {
      if (options.record !== undefined) show.setRecording(true)
      if (options.seconds !== undefined) timer = setTimeout(ending.end, 1000 * options.seconds)
      const route = describe(show.audio, file === STANDARD_STREAM ? 'standard input' : file)
      tell(`Playing the ${show.desk.instrument.name} ${route}.`)
      if (file === undefined && show.audio.outputName !== null)
        tell('Wear headphones: through speakers, the microphone hears the instrument too.')
      greeting.forEach(tell)
      terminal.start(file !== STANDARD_STREAM, () => ending.end())
    }
    const error = await ending.reached
    if (error instanceof Error) throw error
  } finally {
    clearTimeout(timer)
    terminal.stop()
    await show.stop()
  }
  if (show.audio) tell(summary(show))
}

/** Runs a show until it is stopped. However it ends, its notes are ended and its take is finished. */
export async function play(options: PlayOptions, flags: Partial<Settings>, audio: AudioSetup): Promise<void> {
  // The show goes on when nobody reads its messages.
  process.stderr.on('error', () => {})
  const closers: Closer[] = []
  const greeting: string[] = []
  let show: Show | undefined
  let ending: Ending | undefined
  try {
    show = await prepare(options, flags, audio, closers, greeting)
    ending = new Ending()
    await perform(show, options, greeting, ending)
  } finally {
    for (const close of closers.reverse()) await close()
    await show?.finished()
    ending?.close()
  }
}
