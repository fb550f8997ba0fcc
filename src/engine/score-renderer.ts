import { Limiter } from '../dsp/limiter.js'
import { DECAY_SECONDS } from '../dsp/room.js'
import { gainToDb } from '../dsp/units.js'
import { octaveFor } from '../instrument/range.js'
import { MOST_LINES } from '../player/line-note.js'
import { type Part, partOf } from '../player/part.js'
import type { Note, Track } from '../score/score.js'
import { addPart } from '../wasm/vectors.js'
import { channelCountOf, membersOf } from './lineup.js'
import { OfflineEngine, type Performance } from './offline-engine.js'
import { TrackPlayer } from './track-player.js'

/** A track, or several that share their instruments, and how they are to sound. */
export interface TrackPerformance extends Omit<Performance, 'playsNotes' | 'singer'> {
  track: Track | readonly Track[]
  /** Makes only the players that these notes need, which is quicker. `setTrack` can then bring no thicker chords. */
  isFinal?: boolean
}

interface Playing {
  performance: TrackPerformance
  part: Part
  hits: Note[]
  engine: OfflineEngine
  player: TrackPlayer
}

const pitchedOf = (track: TrackPerformance['track']): Track[] => [track].flat().filter(({ isDrums }) => !isDrums)
const hitsOf = (track: TrackPerformance['track']): Note[] =>
  [track].flat().flatMap(({ notes, isDrums }) => (isDrums ? notes : []))

/** Whether any of these needs `drums` in order to be heard. */
export const hasDrums = (track: TrackPerformance['track']): boolean => [track].flat().some(({ isDrums }) => isDrums)

function start(sampleRateHz: number, performance: TrackPerformance): Playing {
  const { track, lineup, isFinal } = performance
  const part = partOf(pitchedOf(track))
  const settings = { ...performance.settings }
  if (settings.octave === 'auto') settings.octave = octaveFor(lineup.lead, part.lines.flat()) ?? 0
  // Each doubling of the notes in a chord adds 3 dB. Taking half of that back keeps loud chords clear of the limiter.
  const chordDb = gainToDb(Math.max(1, part.lines.length)) / 4
  settings.volumeDb -= chordDb
  settings.drumVolumeDb += chordDb
  const lines = isFinal ? Math.max(1, part.lines.length) : MOST_LINES
  const engine = new OfflineEngine(sampleRateHz, { ...performance, settings, playsNotes: true }, lines, false)
  const player = new TrackPlayer(engine)
  player.setPart(part)
  const hits = hitsOf(track)
  engine.setHits(hits)
  return { performance, part, hits, engine, player }
}

function secondsOf({ part, hits, performance: { settings, lineup, drums } }: Playing): number {
  const endSeconds = Math.max(0, ...part.lines.map((line) => line[line.length - 1].endSeconds))
  const releaseSeconds = Math.max(...membersOf(lineup).map(({ drive }) => drive.releaseSeconds))
  const ringOf = (key: number): number => (drums ? (drums.samples.at(key)?.length ?? 0) / drums.sampleRateHz : 0)
  const drySeconds = hits.reduce(
    (latest, { key, startSeconds }) => Math.max(latest, startSeconds + ringOf(key)), endSeconds + releaseSeconds,
  )
  return drySeconds + (settings.room > 0 ? DECAY_SECONDS : 0)
}

/** Plays tracks of a Score together, a block at a time, each with its own instruments and settings. */
export class ScoreRenderer {
  /** 2 if any track has a section. */
  readonly channelCount: 1 | 2
  private readonly playing: Playing[]
  private readonly limiters: Limiter[]

  constructor(sampleRateHz: number, performances: readonly TrackPerformance[], fromSeconds = 0) {
    this.playing = performances.map((performance) => start(sampleRateHz, performance))
    this.channelCount = performances.some(({ settings }) => channelCountOf(settings) === 2) ? 2 : 1
    this.limiters = [new Limiter(sampleRateHz), new Limiter(sampleRateHz)]
    this.seek(fromSeconds)
  }

  /** Until the last note has died away. */
  get seconds(): number {
    return Math.max(0, ...this.playing.map(secondsOf))
  }

  /** How many notes are cut short or left out because too many sound at once. */
  get crowdedCount(): number {
    return this.playing.reduce((sum, { part }) => sum + part.crowdedCount, 0)
  }

  /** A note that is under way at that time sounds. */
  seek(seconds: number): void {
    for (const { engine, player } of this.playing) {
      engine.chartSeconds = seconds
      player.seek(seconds)
    }
  }

  /** Goes on from the same time with other notes. */
  setTrack(index: number, track: Track): void {
    const playing = this.playing[index]
    playing.part = partOf(pitchedOf(track), playing.engine.lineCount)
    playing.hits = hitsOf(track)
    playing.engine.setHits(playing.hits)
    playing.player.setPart(playing.part)
  }

  /** Fills the next block: in mono or, given `right`, in stereo. */
  read(left: Float32Array, right?: Float32Array): void {
    const channels = right ? [left, right] : [left]
    if (this.playing.length === 1) return this.playing[0].engine.process(left, left, right)
    const own = channels.map((channel) => new Float32Array(channel.fill(0).length))
    for (const { engine } of this.playing) {
      engine.process(own[0], own[0], own.at(1))
      channels.forEach((channel, c) => addPart(own[c], 0, channel, 0, channel.length))
    }
    channels.forEach((channel, c) => this.limiters[c].process(channel))
  }
}
