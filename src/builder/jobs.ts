// The two kinds of heavy work. Each reads its recording, so that no more than one a thread is ever in memory.
import { UserError } from '../errors.js'
import type { Drive } from '../instrument/drive.js'
import { type Analysis, analyzeNote } from './analysis/analyze-note.js'
import { secondsOf } from './analysis/curves.js'
import { type Markers, type Span, placeMarkers } from './analysis/markers.js'
import { type Finding, survey } from './analysis/survey.js'
import { type Region, type Take, loopOf, readTake } from './sources/recording.js'

/** A note that was found, with what its map says of it. */
export type FoundNote = Finding & Pick<Region, 'key' | 'velocity'> & { loop?: Span }

export interface Surveyed {
  notes: FoundNote[]
  /** Why there are none. */
  reason?: string
  warnings: string[]
  /** 0 when it could not be read. */
  seconds: number
}

/** All that a note's analysis depends on, besides the recording. */
export interface Order {
  span: Span
  pitchHz: number
  excitation: Drive['excitation']
  given: Partial<Markers>
}

export interface Analysed {
  markers: Markers
  analysis: Analysis
}

export const jobs = {
  async survey(audio: string | Take, regions: Region[] | undefined): Promise<Surveyed> {
    const warnings: string[] = []
    let take: Take
    try {
      take = await readTake(audio, regions, { onWarning: (message) => warnings.push(message) })
    } catch (error) {
      if (!(error instanceof UserError) || typeof audio !== 'string') throw error
      // The advice that follows is for someone who wanted that one file.
      const reason = error.message.replace(audio, 'it').replace(/\. .*|\.$/, '')
      return { notes: [], reason, warnings, seconds: 0 }
    }
    const toSpan = (startFrame = 0, endFrame = Infinity): Span =>
      ({ fromSeconds: startFrame / take.sampleRateHz, toSeconds: Math.min(endFrame, take.samples.length) / take.sampleRateHz })
    const results = survey(take, regions?.map(({ startFrame, endFrame }) => toSpan(startFrame, endFrame)))
    const notes = results.flatMap((result, index) => {
      if (typeof result === 'string') return []
      const region = regions?.[index]
      const frames = loopOf(take, region)
      const loop = frames && toSpan(frames.startFrame, frames.endFrame)
      const within = loop && loop.fromSeconds >= result.fromSeconds && loop.toSeconds <= result.toSeconds
      return [{ ...result, key: region?.key, velocity: region?.velocity, loop: within ? loop : undefined }]
    })
    const reason = notes.length === 0 ? results.find((result) => typeof result === 'string') : undefined
    return { notes, reason, warnings, seconds: secondsOf(take) }
  },

  async analyze(audio: string | Take, regions: Region[] | undefined, orders: Order[]): Promise<Analysed[]> {
    const take = await readTake(audio, regions)
    return orders.map(({ span, pitchHz, excitation, given }) => {
      const markers = placeMarkers(take, span, pitchHz, excitation, given)
      return { markers, analysis: analyzeNote(take, pitchHz, markers, excitation) }
    })
  },
}

export type Jobs = typeof jobs
