import { clamp, mean } from '../../dsp/math.js'
import { type Sound, joinSamples } from '../../dsp/sound.js'
import { gainToDb, hzToKey } from '../../dsp/units.js'
import type { Drive } from '../../instrument/drive.js'
import type { Template } from '../../instrument/template.js'
import { STEP_SECONDS, excerpt, rms, smooth, toStep } from './curves.js'
import { countHarmonics, denoise, marginsDb } from './denoise.js'
import { FrameAnalyzer } from './frames.js'
import { SHORTEST_LOOP_SECONDS, lengthen } from './lengthen.js'
import { ATTACK_SECONDS, type Markers } from './markers.js'
import { PitchTracker } from './pitch-track.js'
import { hasVibrato, removeDrift, settle } from './settle.js'
import { type SteadyNote, steady } from './steady.js'
import { type Tracks, frameCountOf, mapTracks, packTracks, totalLevelDb } from './tracks.js'

/** A template before it is labelled. */
export type Analysis = Omit<Template, 'source' | 'dynamics' | 'attack'>

const [SHORTEST_FRAME_SECONDS, LONGEST_FRAME_SECONDS] = [0.005, 0.01]
/** Takes the edge off a start that falls a little way up the first wave. */
const FADE_IN_SECONDS = 0.001
/** A pluck's frames are sound once their window has cleared the onset: 1.5 periods, or 56 ms on the lowest note. */
const TRANSIENT_SECONDS = 0.08
/** A pluck's partials are judged on its first part, while the upper ones still ring. */
const RINGING_SECONDS = 0.3
const LOUDEST_SECONDS = 0.05
/** Tracked beyond each end of a part, so that its windows are steady too. */
const CONTEXT_SECONDS = 0.2

/** Turns one note of a recording into frames. The result depends on nothing but these arguments. */
export function analyzeNote(
  sound: Sound,
  pitchHz: number,
  markers: Markers,
  excitation: Drive['excitation'],
): Analysis {
  const note = { sound, pitchHz, markers, plucked: excitation === 'plucked' }
  const { tracks, ...body } = note.plucked ? analyzePluck(note) : analyzeBlown(note)
  const whole = appendRelease(note, tracks, body.frameSeconds)
  return { pitchHz, ...body, ...packTracks(whole), releaseFrame: frameCountOf(tracks) }
}

interface Note {
  sound: Sound
  pitchHz: number
  markers: Markers
  plucked: boolean
}

/** `pitchAt` gives the pitch as it was played, by seconds into the part. */
type SteadyPart = SteadyNote & { pitchAt(seconds: number): number }

/** A note as far as the end of its loop. */
type Body = { tracks: Tracks } & Pick<
  Template,
  'levelDb' | 'frameSeconds' | 'loopStartFrame' | 'loopEndFrame' | 'transient' | 'transientRateHz'
>

/** The part of a note between two instants, steadied. */
function steadyPart({ sound, pitchHz, markers, plucked }: Note, fromSeconds: number, toSeconds: number): SteadyPart {
  // What lies outside the note is another note or a noise, and must not reach its frames.
  const offset = Math.max(markers.startSeconds, fromSeconds - CONTEXT_SECONDS)
  const part = excerpt(sound, offset, Math.min(markers.endSeconds, toSeconds + CONTEXT_SECONDS))
  // A string's pitch only sinks; what flutters in its track is the beating of its partials.
  const smoothingSeconds = plucked ? 0.15 : Math.max(0.015, 2 / pitchHz)
  const trackHz = smooth(new PitchTracker(part, pitchHz).track(), smoothingSeconds / STEP_SECONDS)
  const note = steady(part, trackHz, pitchHz, fromSeconds - offset, toSeconds - offset)
  const pitchAt = (seconds: number): number =>
    trackHz[Math.min(trackHz.length - 1, toStep(fromSeconds - offset + seconds))]
  return { ...note, pitchAt, timeOf: (seconds) => note.timeOf(seconds - offset) }
}

function loopFrames(note: SteadyNote, markers: Markers, frameSeconds: number, earliestFrame: number): [number, number] {
  const frameAt = (seconds: number): number => Math.max(earliestFrame, Math.round(note.timeOf(seconds) / frameSeconds))
  return [frameAt(markers.loopStartSeconds), frameAt(markers.loopEndSeconds)]
}

function analyzeBlown(note: Note): Body {
  const { pitchHz, markers } = note
  // A window of three periods changes little in less than one.
  const frameSeconds = clamp(1.2 / pitchHz, SHORTEST_FRAME_SECONDS, LONGEST_FRAME_SECONDS)
  const steadied = steadyPart(note, markers.startSeconds, markers.loopEndSeconds)
  const [loopStartFrame, loopEndFrame] = loopFrames(steadied, markers, frameSeconds, 0)
  const sustain = {
    settledFrame: Math.min(loopStartFrame, Math.round(ATTACK_SECONDS / frameSeconds)),
    loopStartFrame,
    loopEndFrame,
  }
  const analyzer = new FrameAnalyzer(steadied, frameSeconds)
  let tracks = analyzer.measure(loopEndFrame + 1)
  const margins = marginsDb(tracks, pitchHz, analyzer.noiseBandwidthHz)
  tracks = denoise(tracks, margins, countHarmonics(tracks, margins, loopStartFrame, loopEndFrame), sustain.settledFrame)

  const levelsDb = totalLevelDb(tracks).subarray(sustain.settledFrame)
  const cents = levelsDb.map(
    (_, frame) => 100 * hzToKey(steadied.pitchAt((sustain.settledFrame + frame) * frameSeconds)),
  )
  const withVibrato = hasVibrato(cents, levelsDb, frameSeconds)
  tracks = settle(removeDrift(tracks, 0, 1), sustain, frameSeconds, withVibrato)
  if ((loopEndFrame - loopStartFrame) * frameSeconds < SHORTEST_LOOP_SECONDS) {
    tracks = lengthen(tracks, sustain, frameSeconds, Math.round(100 * pitchHz))
  }
  const levelDb = mean(totalLevelDb(tracks).subarray(loopStartFrame))
  const noTransient = { transient: new Float32Array(), transientRateHz: steadied.sampleRateHz }
  return { tracks, levelDb, frameSeconds, loopStartFrame, loopEndFrame: frameCountOf(tracks) - 1, ...noTransient }
}

function analyzePluck(note: Note): Body {
  const { pitchHz, markers } = note
  // A partial may lie half the pitch off its harmonic, and its phase must turn less than half a turn in a frame.
  const frameSeconds = clamp(0.8 / pitchHz, SHORTEST_FRAME_SECONDS, LONGEST_FRAME_SECONDS)
  const steadied = steadyPart(
    note,
    markers.startSeconds,
    Math.max(markers.loopEndSeconds, markers.startSeconds + TRANSIENT_SECONDS),
  )
  const { samples, sampleRateHz, origin } = steadied
  const transientFrames = Math.ceil(TRANSIENT_SECONDS / frameSeconds)
  const [loopStartFrame, loopEndFrame] = loopFrames(steadied, markers, frameSeconds, transientFrames)
  const ringingFrame = Math.min(loopEndFrame, Math.round(RINGING_SECONDS / frameSeconds))
  const analyzer = new FrameAnalyzer(steadied, frameSeconds)
  analyzer.findPeaks(transientFrames, ringingFrame)
  let tracks = analyzer.measure(loopEndFrame + 1)
  const margins = marginsDb(tracks, pitchHz, analyzer.noiseBandwidthHz)
  tracks = denoise(tracks, margins, countHarmonics(tracks, margins, transientFrames, ringingFrame), transientFrames)
  // The phases under the transient stay true to it.
  tracks = removeDrift(tracks, transientFrames, RINGING_SECONDS / frameSeconds)

  const transient = samples
    .subarray(origin, origin + Math.round(TRANSIENT_SECONDS * sampleRateHz))
    .map((sample, n) => sample * Math.min(1, n / (FADE_IN_SECONDS * sampleRateHz)))
  const levelDb = loudestDb(samples.subarray(origin, origin + RINGING_SECONDS * sampleRateHz), sampleRateHz)
  return { tracks, levelDb, frameSeconds, loopStartFrame, loopEndFrame, transient, transientRateHz: sampleRateHz }
}

function loudestDb(samples: Float32Array, sampleRateHz: number): number {
  const [length, step] = [LOUDEST_SECONDS, STEP_SECONDS].map((seconds) => Math.round(seconds * sampleRateHz))
  let loudest = rms(samples.subarray(0, length))
  for (let from = step; from + length <= samples.length; from += step) {
    loudest = Math.max(loudest, rms(samples.subarray(from, from + length)))
  }
  return gainToDb(loudest)
}

/** Joins the recorded release on to the loop's end, leaving out what lay between. Every curve goes on unbroken. */
function appendRelease(note: Note, body: Tracks, frameSeconds: number): Tracks {
  const { releaseSeconds, endSeconds } = note.markers
  if (releaseSeconds === null) return body
  const steadied = steadyPart(note, releaseSeconds, endSeconds)
  const frameCount = Math.max(1, Math.floor(steadied.timeOf(endSeconds) / frameSeconds))
  const tail = removeDrift(new FrameAnalyzer(steadied, frameSeconds).measure(frameCount), 0, 1)
  const tailDb = totalLevelDb(tail)
  return mapTracks(body, (curve, index, kind) => {
    const own = tail[kind][index]
    // The room's noise does not fall with the note, but in a template it must.
    const change = (value: number, frame: number): number =>
      kind === 'phasesTurns' ? value - own[0] : Math.min(value - own[0], tailDb[frame] - tailDb[0] + 3)
    return joinSamples([curve, own.map((value, frame) => curve.at(-1) + change(value, frame))])
  })
}
