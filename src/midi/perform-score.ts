// Plays a Score through the encoder, into timed messages.
import { valueAt } from '../score/curve.js'
import { linesOf } from '../score/notes.js'
import type { Curve, Curves, Note, Score, Track } from '../score/score.js'
import { type ChannelPlan, planChannels } from './channels.js'
import { MidiEncoder } from './encoder.js'
import { MidiLog } from './log.js'
import { NoteState } from './note-state.js'
import { type MidiSetup, UNSENT } from './setup.js'

/** How often curves are read: as often as a bend is sent. */
const USUAL_STEP_SECONDS = 0.005
/** Editors merge repeated notes that touch, so the first gives way by this much. */
const REPEAT_GAP_SECONDS = 0.01
/** Centring the bend any sooner would be heard in the last note's release. */
const RELEASE_SECONDS = 0.5
/** Keeps a step that falls on the start of a curve's value from being rounded to the value before. */
const PLACE_MARGIN = 1e-9

/** Leaves out the controls for which a track has no curve, so that the receiver shapes those notes itself. */
function setupFor({ notes, isDrums }: Track, setup: MidiSetup): MidiSetup {
  const has = (name: keyof Curves): boolean => !isDrums && (notes.length === 0 || notes.some((n) => n.curves[name]))
  return {
    ...setup,
    ...(isDrums && { mpe: false, program: UNSENT, transposeSemitones: 0, overlapsLegato: false }),
    bends: setup.bends && has('bendSemitones'),
    expressionKind: has('effort') ? setup.expressionKind : UNSENT,
    expressionController: has('effort') ? setup.expressionController : UNSENT,
    vowelController: has('vowel') ? setup.vowelController : UNSENT,
    breathinessController: has('breathiness') ? setup.breathinessController : UNSENT,
    roughnessController: has('roughness') ? setup.roughnessController : UNSENT,
  }
}

function readCurves({ curves, force }: Note, place: number, state: NoteState): void {
  const read = (curve: Curve | undefined, usual: number): number => (curve ? valueAt(curve, place) : usual)
  state.bendSemitones = read(curves.bendSemitones, 0)
  state.effort = read(curves.effort, force)
  state.vowel = read(curves.vowel, 0.5)
  state.breathiness = read(curves.breathiness, 0)
  state.roughness = read(curves.roughness, 0)
}

/** The track with each note let go in good time before its key is struck again. */
function withRepeatsParted(track: Track): Track {
  const nextStarts = new Map<number, number>()
  const parted = [...track.notes].reverse().flatMap((note) => {
    const nextSeconds = nextStarts.get(note.key) ?? Infinity
    nextStarts.set(note.key, note.startSeconds)
    const latestSeconds = Math.max(nextSeconds - REPEAT_GAP_SECONDS, (note.startSeconds + nextSeconds) / 2)
    const endSeconds = Math.min(note.endSeconds, latestSeconds)
    return endSeconds > note.startSeconds ? [{ ...note, endSeconds }] : []
  })
  return { ...track, notes: parted.reverse() }
}

function playLine(line: Note[], setup: MidiSetup, plan: ChannelPlan, stepSeconds: number, endSeconds: number): MidiLog {
  const log = new MidiLog()
  const encoder = new MidiEncoder(stepSeconds, log, { ...setup, channel: plan.channelOf(line) })
  const state = new NoteState()
  if (plan.hasDrums) encoder.makeRoomForDrums()
  encoder.setUp()
  line.forEach((note, i) => {
    const seconds = note.endSeconds - note.startSeconds
    state.sounding = true
    state.slurred = note.slurred
    state.key = note.key
    state.peakEffort = note.force
    state.memberChannel = plan.memberOf(note)
    const steps = Math.max(1, Math.round(seconds / stepSeconds))
    for (let step = 0; step < steps; step++) {
      readCurves(note, step / steps + PLACE_MARGIN, state)
      state.starts = step === 0
      log.timeSeconds = note.startSeconds + (step * seconds) / steps
      encoder.process(state)
    }
    if (line.at(i + 1)?.startSeconds === note.endSeconds) return
    state.sounding = false
    log.timeSeconds = note.endSeconds
    encoder.process(state)
  })
  log.timeSeconds = endSeconds
  encoder.finish()
  return log
}

export interface SendOptions {
  /** The General MIDI program of each track, from 1 to 128, in place of the setup's. */
  programs?: readonly (number | undefined)[]
  /** How often the curves are read. Given their own spacing, each of their values is read once. */
  stepSeconds?: number
}

/** The messages of each track. */
export function performScore(score: Score, setup: MidiSetup, performance: SendOptions = {}): MidiLog[] {
  const { programs = [], stepSeconds = USUAL_STEP_SECONDS } = performance
  const parts = score.tracks.map((track, i) => {
    const program = programs[i]
    return {
      isDrums: track.isDrums === true,
      lines: track.notes.length === 0 ? [[]] : linesOf(withRepeatsParted(track)),
      setup: setupFor(track, program === undefined ? setup : { ...setup, program: program - 1 }),
    }
  })
  const plan = planChannels(parts, setup.channel)
  const endSeconds = parts
    .flatMap(({ lines }) => lines)
    .reduce((latest, line) => Math.max(latest, (line.at(-1)?.endSeconds ?? 0) + RELEASE_SECONDS), score.seconds)
  return parts.map(({ lines, setup }) =>
    MidiLog.merge(lines.map((line) => playLine(line, setup, plan, stepSeconds, endSeconds))),
  )
}
