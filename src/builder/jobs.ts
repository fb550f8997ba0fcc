// The two kinds of heavy work. Each reads its recording, so that no more than one a thread is ever in memory.
import { messageOf } from '../errors.js'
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

/** A bank's samples reach here unchecked. */
const [LOWEST_RATE_HZ, HIGHEST_RATE_HZ] = [4000, 768000]

/** A reader's complaint as a clause, without its advice, which is for someone who wanted that one file. */
function reasonOf(error: unknown, audio: string | Take): string {
  const message =
    typeof audio === 'string'
      ? messageOf(error).replace(`Cannot read ${audio}: `, '').replace(audio, 'it')
      : messageOf(error)
  return message.replace(/\. .*|\.$/, '')
}

export const jobs = {
  async survey(audio: string | Take, regions: Region[] | undefined): Promise<Surveyed> {
    const warnings: string[] = []
    let take: Take
    try {
      take = await readTake(audio, regions, { onWarning: (message) => warnings.push(message) })
    } catch (error) {
      return { notes: [], reason: reasonOf(error, audio), warnings, seconds: 0 }
    }
    if (take.samples.length === 0 || !(take.sampleRateHz >= LOWEST_RATE_HZ && take.sampleRateHz <= HIGHEST_RATE_HZ)) {
      return { notes: [], reason: 'it is empty, or its sample rate is out of range', warnings, seconds: 0 }
    }
    const toSpan = (startFrame = 0, endFrame = Infinity): Span => ({
      fromSeconds: startFrame / take.sampleRateHz,
      toSeconds: Math.min(endFrame, take.samples.length) / take.sampleRateHz,
    })
    const results = survey(
      take,
      regions?.map(({ startFrame, endFrame }) => toSpan(startFrame, endFrame)),
    )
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
