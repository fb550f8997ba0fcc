// The two passes over a recording: a survey finds its notes, and an analysis turns each into frames.
import type { Drive } from '../instrument/drive.js'
import { type Analysis, analyzeNote } from './analysis/analyze-note.js'
import { secondsOf } from './analysis/curves.js'
import { type Markers, type Span, findDisorder, placeMarkers, shiftMarkers, shiftSpan } from './analysis/markers.js'
import { type Finding, survey, surveySpan } from './analysis/survey.js'
import type { Reel, Stretch } from './reel.js'
import { type Region, loopOf } from './sources/recording.js'

/** A note that was found, with what its map says of it. */
export type FoundNote = Finding & Pick<Region, 'key' | 'velocity'> & { loop?: Span }

export interface Surveyed {
  /** A recipe's `part` counts these, from 1. */
  notes: FoundNote[]
  /** Why there are none. */
  reason?: string
  warnings: string[]
  /** 0 when it could not be read. */
  seconds: number
}

export interface SurveyedRecording extends Surveyed {
  sourceIndex: number
  file: string
  /** Changes when its content or its map does. */
  fingerprint?: string
}

/** All that a note's analysis depends on, besides the recording. */
export interface JobOrder {
  span: Span
  pitchHz: number
  excitation: Drive['excitation']
  given: Partial<Markers>
  /** The same two before the recipe's entry for the note, if that changes either. */
  unedited?: Pick<JobOrder, 'pitchHz' | 'given'>
}

export interface Analysed {
  markers: Markers
  /** Where the markers lie when the recipe's entry moves none. Absent if they are `markers`. */
  foundMarkers?: Markers
  analysis: Analysis
}

/** Room for a recorded release and for the analysis windows, on either side of a note. */
const MARGIN_SECONDS = 1

export async function surveyRecording(reel: Reel, regions?: Region[]): Promise<Omit<Surveyed, 'warnings'>> {
  const results = regions ? await surveyRegions(reel, regions) : await surveyUnmapped(reel)
  const notes = results.filter((result) => typeof result !== 'string')
  const reason = notes.length === 0 ? results.find((result) => typeof result === 'string') : undefined
  return { notes, reason, seconds: await reel.finish() }
}

async function surveyUnmapped(reel: Reel): Promise<(FoundNote | string)[]> {
  const results: (FoundNote | string)[] = []
  for (let fromSeconds = 0, isDone = false; !isDone; ) {
    const stretch = await reel.stretch(fromSeconds)
    const { findings, endSeconds } = survey(stretch, fromSeconds - stretch.offsetSeconds, !stretch.reachesEnd)
    results.push(...findings.map((finding) => placed(finding, stretch)))
    fromSeconds = stretch.offsetSeconds + endSeconds
    isDone = stretch.reachesEnd
  }
  // Stored recipes name notes by their numbers, so the further notes of a phrase do not come between the others.
  const isFurther = (result: FoundNote | string): number => Number(typeof result !== 'string' && !!result.isFurther)
  return results.sort((a, b) => isFurther(a) - isFurther(b))
}

async function surveyRegions(reel: Reel, regions: Region[]): Promise<(FoundNote | string)[]> {
  const results: (FoundNote | string)[] = []
  for (const region of regions) {
    const { startFrame = 0, endFrame = Infinity } = region
    const [fromSeconds, toSeconds] = [startFrame / reel.sampleRateHz, endFrame / reel.sampleRateHz]
    const stretch = await reel.stretch(fromSeconds, toSeconds)
    const span = { fromSeconds, toSeconds: Math.min(toSeconds, stretch.offsetSeconds + secondsOf(stretch)) }
    results.push(placed(surveySpan(stretch, shiftSpan(span, -stretch.offsetSeconds)), stretch, region))
  }
  return results
}

/** A finding in its recording's own time, with what the map and the file say of it. */
function placed(finding: Finding | string, stretch: Stretch, region?: Region): FoundNote | string {
  if (typeof finding === 'string') return finding
  const { offsetSeconds, sampleRateHz, samples } = stretch
  const span = shiftSpan(finding, offsetSeconds)
  const frames = loopOf(stretch.loop, region, offsetSeconds * sampleRateHz + samples.length)
  const loop = frames && { fromSeconds: frames.startFrame / sampleRateHz, toSeconds: frames.endFrame / sampleRateHz }
  const isWithin = loop && loop.fromSeconds >= span.fromSeconds && loop.toSeconds <= span.toSeconds
  return { ...finding, ...span, key: region?.key, velocity: region?.velocity, loop: isWithin ? loop : undefined }
}

/** Analyses notes of one recording, in the order in which they lie there. Each comes with its index in `orders`. */
export async function* analyzeRecording(reel: Reel, orders: JobOrder[]): AsyncGenerator<[number, Analysed]> {
  const reaches = orders.map(reachOf)
  for (const index of [...orders.keys()].sort((a, b) => reaches[a].fromSeconds - reaches[b].fromSeconds)) {
    const { fromSeconds, toSeconds } = reaches[index]
    yield [index, analyzeOrder(await reel.stretch(fromSeconds, toSeconds), orders[index])]
  }
}

/** The part of the recording that an analysis may read. */
function reachOf({ span, given, unedited }: JobOrder): Span {
  // The span of a note that only the recipe knows of is the whole recording.
  const { startSeconds = span.fromSeconds, endSeconds = span.toSeconds } = unedited ? {} : given
  const times = [startSeconds, endSeconds, ...Object.values(given).flatMap((seconds) => seconds ?? [])]
  return { fromSeconds: Math.min(...times) - MARGIN_SECONDS, toSeconds: Math.max(...times) + MARGIN_SECONDS }
}

function analyzeOrder(stretch: Stretch, order: JobOrder): Analysed {
  const { offsetSeconds } = stretch
  const { pitchHz, excitation, given, unedited } = order
  const span = shiftSpan(order.span, -offsetSeconds)
  const place = (by: Pick<JobOrder, 'pitchHz' | 'given'>): Markers => {
    const markers = placeMarkers(stretch, span, by.pitchHz, excitation, shiftMarkers(by.given, -offsetSeconds))
    return { ...shiftMarkers(markers, offsetSeconds), ...by.given }
  }
  const foundMarkers = unedited && place(unedited)
  // An edit leaves the other markers where they were found, unless they are in its way.
  const kept = foundMarkers && { ...foundMarkers, ...given }
  const markers = kept && !findDisorder(kept) ? kept : place(order)
  const analysis = analyzeNote(stretch, pitchHz, shiftMarkers(markers, -offsetSeconds), excitation)
  return { markers, foundMarkers, analysis }
}
