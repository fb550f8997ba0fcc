// Makes tracks of files and of singing. It runs in a worker.
import type { Kit } from '../../../drums/kit.js'
import { type TakeOptions, scoreTake } from '../../../engine/transcribe.js'
import { UserError } from '../../../errors.js'
import { decodeAudio } from '../../../formats/audio/decode.js'
import { encodeWav } from '../../../formats/audio/wav-encoding.js'
import { LARGEST_MIDI_BYTES, isMidiFile, readMidiFile } from '../../../formats/midi/read.js'
import { AudioGatherer, type StoredAudio } from '../../../formats/project-audio.js'
import { LONGEST_SECONDS, type Project, type Voice } from '../../../formats/project-model.js'
import { isProjectFile } from '../../../formats/project-signature.js'
import { LARGEST_PROJECT_BYTES, decodeProject, storeAudio } from '../../../formats/project.js'
import { retimed } from '../../../score/notes.js'
import type { Note, Score } from '../../../score/score.js'
import { demoVoice } from '../../../voice/demo/phrase.js'
import type { SungTake } from '../sound/recorder.js'
import { tellPage } from './calls.js'

export interface HeardTake {
  notes: readonly Note[]
  /** None without a kit. */
  hits: readonly Note[]
  voice: Voice
}

/** What the worker tells the page as it goes. */
export type WorkNews = { doneShare: number } | { warning: string }

const SIGNATURE_BYTES = 64
const OTHER_KINDS = 'a MIDI file or a project'
const FULL_SCALE = 2 ** 15

let toldPercent = NaN

export function tellProgress(doneShare = 0): void {
  if (Math.floor(100 * doneShare) !== toldPercent) tellPage({ doneShare } satisfies WorkNews)
  toldPercent = Math.floor(100 * doneShare)
}

const onWarning = (warning: string): void => tellPage({ warning } satisfies WorkNews)

/** Keeps the audio as it passes on its way to the same analysis as the `midi` command's. */
async function hear(
  blocks: AsyncIterable<Float32Array> | Iterable<Float32Array>,
  source: { sampleRateHz: number; frameCount?: number },
  name: string,
  { gateDb, sensitivity, tuningHz, kit, kitMode }: TakeOptions,
): Promise<HeardTake> {
  const { sampleRateHz, frameCount } = source
  const gatherer = new AudioGatherer({ sampleRateHz, frameCount, channelCount: 1 }, name, LONGEST_SECONDS)
  async function* gathered(): AsyncGenerator<Float32Array> {
    for await (const block of blocks) {
      gatherer.add([block])
      yield block
    }
  }
  const { score, track } = await scoreTake(gathered(), sampleRateHz, { gateDb, sensitivity, tuningHz, kit, kitMode })
  const pitch = {
    startSeconds: track.secondsAt(0),
    stepSeconds: track.stepSeconds,
    keys: track.pitch.slice(0, track.length),
  }
  const [notes, hits = []] = score.tracks.map((part) => part.notes)
  return { notes, hits, voice: { startSeconds: 0, audio: gatherer.finish(), pitch } }
}

async function bytesOf(file: File, largestBytes: number, kind: string): Promise<Uint8Array> {
  if (file.size <= largestBytes) return new Uint8Array(await file.arrayBuffer())
  throw new UserError(`${file.name} is over ${largestBytes / 2 ** 20} MB, which is too large for ${kind}.`)
}

/** A file is known by its content. */
export async function readFile(
  file: File, options: TakeOptions,
): Promise<{ project: Project } | { score: Score } | { take: HeardTake }> {
  const { name } = file
  const start = new Uint8Array(
    await file
      .slice(0, SIGNATURE_BYTES)
      .arrayBuffer()
      .catch((cause: unknown) => {
        throw new UserError(`${name} cannot be read. If it is a folder, choose the files in it.`, { cause })
      }),
  )
  if (isProjectFile(start)) {
    return { project: await decodeProject(await bytesOf(file, LARGEST_PROJECT_BYTES, 'a project'), name) }
  }
  if (isMidiFile(start)) return { score: readMidiFile(await bytesOf(file, LARGEST_MIDI_BYTES, 'a MIDI file'), name) }
  const source = await decodeAudio(file, name, { onWarning, onProgress: tellProgress, otherKinds: OTHER_KINDS })
  try {
    return { take: await hear(source.monoBlocks(), source, name, options) }
  } finally {
    await source.close()
  }
}

export function demoFile(): File {
  const { samples, sampleRateHz } = demoVoice()
  return new File([encodeWav([samples], sampleRateHz, 'int16')], 'Demo.wav')
}

export function readBacking(file: File): Promise<StoredAudio> {
  return storeAudio(file, file.name, onWarning)
}

export async function hearSinging(take: SungTake, kit?: Kit): Promise<HeardTake> {
  const { blocks, sampleRateHz, startSeconds, settings } = take
  // Rounded as they will be stored, so that the voice's WAV file gives these very notes on the command line.
  const round = (sample: number): number =>
    Math.max(-FULL_SCALE, Math.min(FULL_SCALE - 1, Math.round(sample * FULL_SCALE)))
  function* rounded(): Generator<Float32Array> {
    for (const [index, block] of blocks.entries()) {
      tellProgress(index / blocks.length)
      yield block.map((sample) => round(sample) / FULL_SCALE)
    }
  }
  const { notes, hits, voice } = await hear(rounded(), { sampleRateHz }, 'The take', { ...settings, kit })
  const placed = (note: Note): Note => retimed(note, (seconds) => seconds + startSeconds)
  return { notes: notes.map(placed), hits: hits.map(placed), voice: { ...voice, startSeconds } }
}
