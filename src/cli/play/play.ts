import { openAudio } from '../../node/audio-files/open.js'
import { listInstruments, loadInstrument } from '../../node/database/load.js'
import { loadDrumSounds } from '../../node/files/drum-sounds.js'
import { STANDARD_STREAM } from '../../node/files/file-error.js'
import { fileStorage } from '../../node/files/presets.js'
import { DEFAULT_PROFILE, profileForPlay } from '../../node/files/profiles.js'
import { readSetList } from '../../node/files/set-list.js'
import { AudioHost, type AudioSetup } from '../../node/live/audio-host.js'
import type { OpenedAudio } from '../../node/live/audio/protocol.js'
import { FileVoice } from '../../node/live/file-voice.js'
import { openMidiRelay } from '../../node/live/midi-relay.js'
import { takeFolders } from '../../node/live/takes/take-folders.js'
import { Stage } from '../../stage/stage.js'
import { inputFileOf } from '../audio-options.js'
import { readChart } from '../changes-option.js'
import { kitOf } from '../kit-option.js'
import { tell } from '../messages.js'
import { Ending } from './ending.js'
import { traceLateBlocks } from './late-blocks.js'
import type { PlayFlags, PlayOptions } from './options.js'
import { clock } from './status-line.js'
import { Terminal } from './terminal.js'

/** Where takes go when recording is started from a key, a pedal or the page. */
const USUAL_RECORD_FOLDER = 'scatsynth-takes'
/** For the last note's release and the room, after a file has ended. */
const TAIL_MS = 500

type Closer = () => unknown

interface Prepared {
  stage: Stage
  audio: AudioHost
  /** Lines for when the sound is on. */
  greeting: string[]
}

function describe(
  { inputName, outputName, devices, sampleRateHz, bufferSamples }: OpenedAudio,
  fileName: string | undefined,
): string {
  const source = fileName ?? (inputName === null ? 'the keyboard' : `"${inputName}"`)
  const route = `from ${source} to ${outputName === null ? 'no output' : `"${outputName}"`}`
  const buffer = bufferSamples && `buffers of ${Math.round((1000 * bufferSamples) / sampleRateHz)} ms`
  return `${route} (${[devices?.system, `${sampleRateHz} Hz`, buffer].filter(Boolean).join(', ')})`
}

function summary({ monitor }: Stage): string {
  const { reading, dropouts, lateBlockCount, blockCount, longestBlockMs } = monitor
  const longest = `the longest took ${longestBlockMs.toFixed(2)} ms`
  const blocks = `${lateBlockCount} of ${blockCount} blocks over their time (${longest})`
  return `Played ${clock(reading.timeSeconds)}: ${dropouts} ${dropouts === 1 ? 'dropout' : 'dropouts'}, ${blocks}.`
}

async function openController(portName: string, stage: Stage, closers: Closer[]): Promise<string> {
  const { openMidiIn } = await import('../../node/live/midi/input.js')
  const controller = await stage.connectController()
  const port = openMidiIn(
    portName,
    (...message) => controller.send(...message),
    (notice) => {
      controller.releaseAll()
      stage.notify(notice)
    },
  )
  closers.push(() => port.close())
  return port.name
}

/** Sets the clock to start with the audio, if there is anything to sing to. Returns any line for the greeting. */
async function setUpSong(stage: Stage, options: PlayOptions, { transport: flags }: PlayFlags): Promise<string[]> {
  const { backing, changes, roundTrip } = options
  const { transport } = stage
  stage.roundTripSeconds = roundTrip === undefined ? undefined : roundTrip / 1000
  transport.change({ click: options.clickChannels !== undefined, ...flags })
  if (changes !== undefined) stage.setChart((await readChart(changes))(transport.meter.count))
  if (backing !== undefined) await transport.loadBacking(() => openAudio(backing))
  if (flags.midiClock === 'follow') return ['Waiting for MIDI clock to start.']
  if (flags.bpm || flags.countInBars || (backing ?? changes) !== undefined) transport.start()
  const waits = transport.settings.click && transport.settings.bpm === null
  return waits ? ['The click waits for a tempo: tap t, record a loop, or give --bpm.'] : []
}

/** Readies all but the audio, so that a mistake is reported before there is sound. Adds to `closers`. */
async function prepare(
  options: PlayOptions,
  flags: PlayFlags,
  setup: AudioSetup,
  closers: Closer[],
): Promise<Prepared> {
  // A file's warnings may come before there is a stage to show them.
  let notify = tell
  const onNotice = (text: string): void => notify(text)
  const path = inputFileOf(options)
  const { loop = false, inputChannel } = options
  const file = path === undefined ? undefined : await FileVoice.open(path, loop, onNotice, inputChannel)
  closers.push(() => file?.close())
  // Closing waits for the read that is under way, which a pipe may never answer.
  if (path === STANDARD_STREAM) closers.push(() => process.stdin.destroy())
  const profile = await profileForPlay(options.profile)
  const programs = options.setList === undefined ? undefined : await readSetList(options.setList)
  const midiOut =
    options.midiOut === undefined
      ? undefined
      : await openMidiRelay(options.midiOut === true ? undefined : options.midiOut, onNotice)
  closers.push(() => midiOut?.close())
  const request = { ...setup.request, sampleRateHz: file?.sampleRateHz }
  const audio = new AudioHost({ ...setup, request, file, midiSocket: midiOut?.socket })
  const instruments = { names: () => listInstruments().map(({ name }) => name), load: loadInstrument, loadDrumSounds }
  const takes = takeFolders(options.record ?? USUAL_RECORD_FOLDER)
  const stage = await Stage.open(
    { audio, instruments, storage: fileStorage, takes, midiOut },
    { preset: options.preset, flags: flags.sound, programs, profile, playsKeys: options.keyboard },
  )

  notify = (text) => stage.notify(text)
  await stage.beatbox.setKit(await kitOf(options.kit))
  const greeting = await setUpSong(stage, options, flags)
  if (stage.beatbox.kit) greeting.push('Beatboxing plays drums. Press v for drums alone, notes alone, or both.')
  if (profile)
    greeting.push(`Using the profile "${options.profile ?? DEFAULT_PROFILE}"; --profile none plays without it.`)
  if (midiOut) greeting.push(`Sending MIDI to "${midiOut.name}".`)
  if (options.midiIn !== undefined)
    greeting.push(`Listening to MIDI from "${await openController(options.midiIn, stage, closers)}".`)
  if (options.ui) {
    const { servePerformerPage } = await import('../../node/performer/serve.js')
    const page = await servePerformerPage(stage, { port: options.port })
    closers.push(() => page.close())
    greeting.push(`The performer's page is at ${page.url}`)
  }
  return { stage, audio, greeting }
}

async function perform({ stage, audio, greeting }: Prepared, options: PlayOptions, ending: Ending): Promise<void> {
  const terminal = new Terminal(stage)
  const file = inputFileOf(options)
  let timer: NodeJS.Timeout | undefined
  if (process.env.SCATSYNTH_LATE_MS) traceLateBlocks(stage.monitor, Number(process.env.SCATSYNTH_LATE_MS), tell)
  stage.onFileEnded((error) => {
    if (error !== undefined) ending.end(error)
    else if (options.seconds === undefined) timer = setTimeout(ending.end, TAIL_MS)
  })
  try {
    await Promise.race([stage.start(), ending.reached])
    if (audio.opened) {
      if (options.record !== undefined) stage.setRecording(true)
      if (options.seconds !== undefined) timer = setTimeout(ending.end, 1000 * options.seconds)
      const route = describe(audio.opened, file === STANDARD_STREAM ? 'standard input' : file)
      tell(`Playing the ${stage.sound.instrument.name} ${route}.`)
      if (audio.opened.inputName !== null && audio.opened.outputName !== null)
        tell('Wear headphones: through speakers, the microphone hears the instrument too.')
      greeting.forEach(tell)
      terminal.start(file !== STANDARD_STREAM, () => ending.end())
    }
    const error = await ending.reached
    if (error instanceof Error) throw error
  } finally {
    clearTimeout(timer)
    terminal.stop()
    await stage.stop()
  }
  if (audio.opened) tell(summary(stage))
}

/** Runs a show until it is stopped. However it ends, its notes are ended and its take is finished. */
export async function play(options: PlayOptions, flags: PlayFlags, setup: AudioSetup): Promise<void> {
  // The show goes on when nobody reads its messages.
  process.stderr.on('error', () => {})
  const closers: Closer[] = []
  let prepared: Prepared | undefined
  let ending: Ending | undefined
  try {
    prepared = await prepare(options, flags, setup, closers)
    ending = new Ending()
    await perform(prepared, options, ending)
  } finally {
    for (const close of closers.reverse()) await close()
    await prepared?.stage.finished()
    ending?.close()
  }
}
