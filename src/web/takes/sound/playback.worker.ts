// Plays the project a little ahead of the speakers, straight to the audio thread, so that a busy page is never heard.
import { EMPTY_PROJECT } from '../../../formats/project-model.js'
import { type Hearing, type Instruments, ProjectSound, type Stereo } from '../../../formats/project-sound.js'
import type { DrumSounds } from '../../../drums/sounds.js'
import type { Instrument } from '../../../instrument/instrument.js'
import type { Note } from '../../../score/score.js'
import { type Outline, type Piece, pieceIdsOf, putTogether } from '../store/pieces.js'
import { answerCalls } from '../work/calls.js'
import { addClicks } from './click.js'
import { CHUNKS_AHEAD, CHUNK_FRAMES, type Chunk, type Run } from './tape.js'

/** Takes the edge off a jump, in 3 ms. */
const SEAM_FRAMES = 128
/** Long enough to know a note by. */
const LONGEST_AUDITION_SECONDS = 0.8
/** A beat that is this close to the end of the count-in belongs to the music. */
const ROUNDING_SECONDS = 0.001

const instruments = new Map<string, Instrument | DrumSounds>()
let pieces = new Map<string, Piece>()
let project = EMPTY_PROJECT
let listening = { hearing: 'instrument' as Hearing, hasClick: false }
let sound: ProjectSound | undefined
let auditions: ProjectSound | undefined
let currentFeed: MessagePort | undefined
/** One run's last read must end before the next run's first. */
let reading: Promise<unknown> = Promise.resolve()

function fade(block: Stereo, isIn: boolean): void {
  const count = Math.min(SEAM_FRAMES, block[0].length)
  for (const channel of block) for (let n = 0; n < count; n++) channel[isIn ? n : channel.length - 1 - n] *= n / count
}

async function* chunksOf(
  { fromSeconds, musicSeconds, loop }: Run,
  source: ProjectSound,
): AsyncGenerator<Stereo, never> {
  const { rateHz } = source
  const [loopStart, loopEnd] = loop
    ? [loop.startSeconds, loop.endSeconds].map((s) => Math.round(s * rateHz))
    : [0, Infinity]
  let frame = Math.round(fromSeconds * rateHz)
  for (let isAfterJump = true; ;) {
    const chunk: Stereo = [new Float32Array(CHUNK_FRAMES), new Float32Array(CHUNK_FRAMES)]
    for (let filled = 0; filled < CHUNK_FRAMES;) {
      const count = Math.min(CHUNK_FRAMES - filled, loopEnd - frame)
      source.hearing = listening.hearing
      const block = await source.read(frame, count)
      if (isAfterJump) fade(block, true)
      isAfterJump = frame + count === loopEnd
      if (isAfterJump) fade(block, false)
      const isCountingIn = fromSeconds < musicSeconds
      if (listening.hasClick || isCountingIn) {
        addClicks(
          block,
          frame / rateHz,
          rateHz,
          project,
          listening.hasClick ? Infinity : musicSeconds - ROUNDING_SECONDS,
        )
      }
      block.forEach((channel, side) => chunk[side].set(channel, filled))
      filled += count
      frame = isAfterJump ? loopStart : frame + count
    }
    yield chunk
  }
}

const jobs = {
  /** Only the pieces and the instruments that this worker has not had are sent. */
  setProject(
    rateHz: number,
    outline: Outline,
    newPieces: Map<string, Piece>,
    newInstruments: Instruments,
  ): void {
    for (const [name, instrument] of newInstruments) instruments.set(name, instrument)
    pieces = new Map(pieceIdsOf(outline).map((id) => [id, (pieces.get(id) ?? newPieces.get(id)) as Piece]))
    project = putTogether(outline, pieces)
    if (sound?.rateHz !== rateHz) [sound, auditions] = [new ProjectSound(rateHz), new ProjectSound(rateHz)]
    sound.setProject(project, instruments)
  },

  listen(choice: typeof listening): void {
    listening = choice
  },

  /** Resolves once the first chunks are on their way. The run lasts until the next, or until it is no longer asked. */
  async play(run: Run, feed: MessagePort): Promise<void> {
    currentFeed?.close()
    currentFeed = feed
    const chunks = chunksOf(run, sound as ProjectSound)
    let index = 0
    const fill = (reached: number): Promise<unknown> =>
      (reading = reading
        .catch(() => undefined)
        .then(async () => {
          for (; index < reached + CHUNKS_AHEAD && feed === currentFeed; index++) {
            feed.postMessage({ index, channels: (await chunks.next()).value } satisfies Chunk)
          }
        }))
    feed.onmessage = ({ data }: MessageEvent<number>) => void fill(data)
    await fill(0)
  },

  /** The start of a note, as its track plays it. */
  async audition(trackIndex: number, note: Note): Promise<Stereo> {
    const source = auditions as ProjectSound
    const seconds = note.endSeconds - note.startSeconds
    const notes = [{ ...note, slurred: false, startSeconds: 0, endSeconds: seconds }]
    const track = project.tracks[trackIndex]
    const settings = { ...track.settings, octave: (sound as ProjectSound).octaveOf(trackIndex) }
    const tracks = [{ ...track, notes, settings, isMuted: false }]
    source.setProject({ ...project, tracks, backing: undefined }, instruments)
    // This read lets the note before die away, and the next goes back to the start.
    await source.read(-source.rateHz, Math.round(source.rateHz / 4))
    return source.read(0, Math.round(Math.min(2 * seconds + 0.1, LONGEST_AUDITION_SECONDS) * source.rateHz))
  },
}
export type Playback = typeof jobs

answerCalls(jobs)
