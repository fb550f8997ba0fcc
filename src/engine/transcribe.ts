// From a recorded voice to a Score, or to the messages that a performer would have sent.
import * as z from 'zod'
import { BurstLog, type HeardBurst } from '../drums/burst-log.js'
import { fitKit } from '../drums/fit.js'
import { HopReader } from '../drums/hop-reader.js'
import type { Kit } from '../drums/kit.js'
import type { KitModel } from '../drums/model.js'
import { kitSettings } from '../drums/settings.js'
import { kitSetup } from '../drums/setup.js'
import { withDrums } from '../drums/take-hits.js'
import { MidiLog } from '../midi/log.js'
import { performScore } from '../midi/perform-score.js'
import { midiSettings } from '../midi/settings.js'
import { midiSetup } from '../midi/setup.js'
import { allowedNotes } from '../music/key.js'
import { NO_NOTES } from '../music/scale.js'
import { musicSettings } from '../music/settings.js'
import { harmonyOf } from '../player/harmony.js'
import { type ArrangeOptions, type Arrangement, arrange } from '../score/arrange.js'
import { takeSettings } from '../score/settings.js'
import { VoiceFrame } from '../voice/frame.js'
import { FrameReader } from '../voice/frame-reader.js'
import { VoiceTrack } from '../voice/notes/take/track.js'
import { voiceSettings } from '../voice/settings.js'
import { type SingerLevels, voiceSetup } from '../voice/setup.js'
import { DrumPerformer } from './drum-performer.js'
import { MidiPerformer } from './midi-performer.js'
import { MidiSection } from './midi-section.js'
import { scoreOfTake } from './take-score.js'

const transcriptionSettings = z.object({
  ...voiceSettings.shape,
  ...musicSettings.shape,
  ...midiSettings.shape,
  ...takeSettings.shape,
  ...kitSettings.shape,
})

type Blocks = AsyncIterable<Float32Array> | Iterable<Float32Array>

/** Whatever is left out takes its default. */
export type TakeOptions = z.input<typeof transcriptionSettings> & ArrangeOptions & {
  singer?: SingerLevels
  kit?: Kit
  /** From a level to dynamics, in place of the take's own scale. */
  dynamicsOf?: (levelDb: number) => number
}

/**
 * The score is at the sung pitch. Transposition is left to whatever writes or plays it. With a kit, its second track is
 * the drums.
 */
export interface ScoredTake extends Arrangement {
  /** The sung pitch and level. */
  track: VoiceTrack
}

/** Finds a take's notes, then tunes them and places them in time as the options ask. */
function scoreTrack(
  track: VoiceTrack, options: TakeOptions = {}, beatbox?: { bursts: readonly HeardBurst[]; model: KitModel },
): ScoredTake {
  const settings = transcriptionSettings.parse(options)
  const sung = scoreOfTake(track, midiSetup(settings, NO_NOTES).bendRangeSemitones, options.dynamicsOf)
  const score = beatbox ? withDrums(sung, beatbox.bursts, beatbox.model, kitSetup(settings)) : sung
  return { track, ...arrange(score, options) }
}

type Hearing = { reader: FrameReader } & ({ hop: Float32Array; model: KitModel } | { hop?: never; model?: never })

/** With a kit to be played, each frame comes with its samples. */
function hearingFor(sampleRateHz: number, options: TakeOptions): Hearing {
  const setup = voiceSetup(transcriptionSettings.parse(options), options.singer)
  if (!options.kit || options.kitMode === 'notes') return { reader: new FrameReader(sampleRateHz, setup) }
  const reader = new HopReader(sampleRateHz, setup)
  return { reader, hop: reader.hop, model: fitKit(options.kit, sampleRateHz) }
}

/** As `scoreTrack`, from a recorded voice in mono blocks of any sizes. The audio itself is not kept. */
export async function scoreTake(blocks: Blocks, sampleRateHz: number, options: TakeOptions = {}): Promise<ScoredTake> {
  const settings = transcriptionSettings.parse(options)
  const { reader, hop, model } = hearingFor(sampleRateHz, options)
  const track = new VoiceTrack(reader.hopSeconds, settings.tuningHz)
  const log = hop && new BurstLog(sampleRateHz)
  const onFrame = (frame: VoiceFrame): void => {
    track.add(frame)
    if (hop) log?.add(hop, frame)
  }
  for await (const block of blocks) reader.read(block, onFrame)
  return scoreTrack(track, options, log && model && { bursts: log.bursts, model })
}

export type TranscribeOptions = TakeOptions & {
  /** Give exactly what a performer would have sent, when they would have sent it, in place of using the whole take. */
  asLive?: boolean
  /** With `asLive`, more voices on the next channels up. */
  harmony?: string | null
}

/** The score and the findings are absent when `asLive`. */
export interface Transcription extends Partial<ScoredTake> {
  log: MidiLog
  track: VoiceTrack
}

async function performLive(blocks: Blocks, sampleRateHz: number, options: TranscribeOptions): Promise<Transcription> {
  const settings = transcriptionSettings.parse(options)
  const { reader, hop, model } = hearingFor(sampleRateHz, options)
  const log = new MidiLog()
  const track = new VoiceTrack(reader.hopSeconds, settings.tuningHz)
  const notes = allowedNotes(settings)
  const setup = midiSetup(settings, notes)
  const harmony = harmonyOf(options.harmony ?? null, 0, notes, settings.chord === null ? NO_NOTES : notes)
  const performer = new MidiPerformer(reader.hopSeconds, new MidiSection(log, harmony, setup), setup)
  const drums = hop && new DrumPerformer(sampleRateHz, hop.length, model, log)
  if (drums) performer.encoder.makeRoomForDrums()
  const [kit, rest] = [kitSetup(settings), new VoiceFrame()]
  const onFrame = (frame: VoiceFrame): void => {
    track.add(frame)
    log.timeSeconds = frame.knownAtSeconds
    if (hop) drums?.process(hop, frame, kit, true)
    performer.process(!drums || drums.leavesVoice ? frame : rest)
  }
  for await (const block of blocks) reader.read(block, onFrame)
  log.timeSeconds += reader.hopSeconds
  drums?.finish()
  performer.finish()
  return { log, track }
}

/** Turns a recorded voice into timed MIDI messages. */
export async function transcribe(
  blocks: Blocks, sampleRateHz: number, options: TranscribeOptions = {},
): Promise<Transcription> {
  if (options.asLive) return performLive(blocks, sampleRateHz, options)
  const settings = transcriptionSettings.parse(options)
  const take = await scoreTake(blocks, sampleRateHz, options)
  const log = MidiLog.merge(performScore(take.score, midiSetup(settings, NO_NOTES), take.track))
  return { ...take, log }
}
