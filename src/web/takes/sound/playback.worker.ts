// Plays the project a little ahead of the speakers, straight to the audio thread, so that a busy page is never heard.
import { type Instruments, ProjectSound, type Stereo } from '../../../formats/project-sound.js'
import type { DrumSounds } from '../../../drums/sounds.js'
import type { Instrument } from '../../../instrument/instrument.js'
import type { Note } from '../../../score/score.js'
import { takingTurns } from '../../../stage/turns.js'
import { type Outline, type Piece, pieceIdsOf, putTogether } from '../store/pieces.js'
import { answerCalls } from '../work/calls.js'
import { type Listening, chunksOf } from './chunks.js'
import { CHUNKS_AHEAD, type Chunk, RECORDING_CHUNKS_AHEAD, type Run } from './tape.js'

/** Long enough to know a note by. */
const LONGEST_AUDITION_SECONDS = 0.8

const instruments = new Map<string, Instrument | DrumSounds>()
let pieces = new Map<string, Piece>()
const listening: Listening = { hearing: 'instrument', hasClick: false }
let sound: ProjectSound | undefined
let auditions: ProjectSound | undefined
let currentFeed: MessagePort | undefined
/** One run's last read must end before the next run's first. */
const inTurn = takingTurns()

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
    if (sound?.rateHz !== rateHz) [sound, auditions] = [new ProjectSound(rateHz), new ProjectSound(rateHz)]
    sound.setProject(putTogether(outline, pieces), instruments)
  },

  listen(choice: Listening): void {
    Object.assign(listening, choice)
  },

  /** Resolves once the first chunks are on their way. The run lasts until the next, or until it is no longer asked. */
  async play(run: Run, feed: MessagePort): Promise<void> {
    currentFeed?.close()
    currentFeed = feed
    const chunks = chunksOf(run, sound as ProjectSound, listening)
    const chunksAhead = run.isRecorded ? RECORDING_CHUNKS_AHEAD : CHUNKS_AHEAD
    let index = 0
    const fill = (reached: number): Promise<void> => inTurn(async () => {
      for (; index < reached + chunksAhead && feed === currentFeed; index++) {
        feed.postMessage({ index, channels: (await chunks.next()).value } satisfies Chunk)
      }
    })
    feed.onmessage = ({ data }: MessageEvent<number>) => void fill(data)
    await fill(0)
  },

  /** The start of a note, as its track plays it. */
  async audition(trackIndex: number, note: Note): Promise<Stereo> {
    const [source, whole] = [auditions, sound] as ProjectSound[]
    const { project } = whole
    const seconds = note.endSeconds - note.startSeconds
    const notes = [{ ...note, slurred: false, startSeconds: 0, endSeconds: seconds }]
    const track = project.tracks[trackIndex]
    const settings = { ...track.settings, octave: whole.octaveOf(trackIndex) }
    const tracks = [{ ...track, notes, settings, isMuted: false }]
    source.setProject({ ...project, tracks, backing: undefined }, instruments)
    // This read lets the note before die away, and the next goes back to the start.
    await source.read(-source.rateHz, Math.round(source.rateHz / 4))
    return source.read(0, Math.round(Math.min(2 * seconds + 0.1, LONGEST_AUDITION_SECONDS) * source.rateHz))
  },
}
export type Playback = typeof jobs

answerCalls(jobs)
