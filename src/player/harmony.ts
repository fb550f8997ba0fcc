// @core Compiled to WebAssembly, under the rules in docs/core.md.
// Which keys a section's voices take under or over the lead.
import { fourPartsOf } from '../music/voicing.js'
import { NO_NOTES, isAllowed, nearestAllowedKey } from '../music/scale.js'
import type { Int } from '../wasm/int.js'

/** With the lead, a big band's five saxophones. */
export const MOST_SECTION_VOICES = 4

const VOICINGS = ['close', 'drop-2'] as const
/** The places in that list. */
export enum Voicing { Intervals = -1, Close, DropTwo }

/** A harmony as plain numbers. */
export interface Harmony {
  voiceCount: Int
  voicing: Voicing
  /** Each voice's distance from the lead in steps of a scale, as a signed byte; the first voice's is the lowest. */
  steps: Int
  /** The notes of the scale or chord, and those of the chord alone, as masks. */
  allowedNotes: Int
  chordNotes: Int
  /** The chord's tones that a named voicing uses. */
  voicedNotes: Int
}

/**
 * The size of each interval from the unison to the seventh, between its two usual forms. The nearest note of any mode
 * is then the one that many steps away, and a chord or a scale with gaps gives the nearest that it has.
 */
const INTERVAL_SEMITONES: readonly number[] = [0, 1.6, 3.51, 5.1, 6.9, 8.51, 10.51]
/** Both named voicings are of four parts. */
const VOICED_PARTS = 3
/** A voice this near under the one above would blur the melody or clash with its neighbour. */
const CLASH_SEMITONES = 1

function keyAtSteps(leadKey: Int, steps: Int, harmony: Harmony): Int {
  const { allowedNotes, chordNotes } = harmony
  const octaves = (Math.abs(steps) / 7) | 0
  const within = Math.abs(steps) - 7 * octaves
  const direction: Int = steps < 0 ? -1 : 1
  const doubled = leadKey + direction * 12 * octaves
  if (within === 0) return doubled
  const wanted = doubled + direction * INTERVAL_SEMITONES[within]
  // A scale may hold both forms of the interval, and then the chord's is taken.
  const chordKey = nearestAllowedKey(wanted, chordNotes)
  if (chordNotes !== NO_NOTES && Math.abs(chordKey - wanted) < 1) return chordKey
  const key = nearestAllowedKey(wanted, allowedNotes)
  return key === doubled ? nextAllowedKey(doubled, direction, allowedNotes) : key
}

function nextAllowedKey(from: Int, direction: Int, notes: Int): Int {
  let key = from + direction
  while (notes !== NO_NOTES && !isAllowed(key, notes)) key += direction
  return key
}

/** The chord's next tones down from the lead, or with no chord the scale's thirds. */
function closeKey(leadKey: Int, part: Int, harmony: Harmony): Int {
  const { chordNotes, voicedNotes } = harmony
  if (chordNotes === NO_NOTES) return keyAtSteps(leadKey, -2 * (part + 1), harmony)
  // A melody note outside the chord stands in for the chord tone just under it.
  let key = nextAllowedKey(leadKey - CLASH_SEMITONES - (isAllowed(leadKey, chordNotes) ? 0 : 1), -1, voicedNotes)
  for (let below = 0; below < part; below++) key = nextAllowedKey(key, -1, voicedNotes)
  return key
}

/** The key of a section's voice, counted from 0. A voice beyond a named voicing's doubles the lead an octave down. */
export function harmonyKey(leadKey: Int, voice: Int, harmony: Harmony): Int {
  if (harmony.voicing === Voicing.Intervals) {
    return keyAtSteps(leadKey, (harmony.steps << (24 - 8 * voice)) >> 24, harmony)
  }
  if (voice >= VOICED_PARTS) return leadKey - 12
  if (harmony.voicing === Voicing.Close) return closeKey(leadKey, voice, harmony)
  // The second part from the top drops an octave, and becomes the lowest.
  return voice === VOICED_PARTS - 1 ? closeKey(leadKey, 0, harmony) - 12 : closeKey(leadKey, voice + 1, harmony)
}

/** Two octaves. */
const WIDEST_INTERVAL = 15

/** The items of a list as it is typed: `-3, -5`. One that holds a comma, as a path may, stands in double quotes. */
export function itemsOf(list: string | null): string[] {
  const items = list === null ? [] : [...`${list},`.matchAll(/(\s*"[^"]*"\s*|[^,]*),/g)]
  return items.map(([, item]) => item.trim().replace(/^"(.*)"$/, '$1'))
}

export function listOf(items: readonly string[]): string {
  return items.map((item) => (item.includes(',') ? `"${item}"` : item)).join(',')
}

function voicingOf(text: string | null): Voicing {
  return VOICINGS.findIndex((name) => name.replace('-', '') === text?.toLowerCase().replace(/[-\s]/g, ''))
}

/** A word processor's minus signs count. NaN for what is no interval. */
function stepsOf(item: string): number {
  const interval = /^[-+−–]?\d+$/.test(item) ? Number(item.replace(/[−–]/, '-')) : NaN
  return interval !== 0 && Math.abs(interval) <= WIDEST_INTERVAL ? interval - Math.sign(interval) : NaN
}

/** What is wrong with a harmony as it was typed, if anything. */
export function harmonyMistake(text: string): string | undefined {
  if (voicingOf(text) !== Voicing.Intervals) return undefined
  const items = itemsOf(text)
  const wrong = items.find((item) => Number.isNaN(stepsOf(item)))
  const forms = `${VOICINGS.join(' or ')}, or intervals from -${WIDEST_INTERVAL} to ${WIDEST_INTERVAL} such as -3,-5`
  if (wrong !== undefined) return `expected ${forms} (1 is unison): "${wrong}" is no interval`
  return items.length > MOST_SECTION_VOICES ? `expected at most ${MOST_SECTION_VOICES} intervals` : undefined
}

/** @param leastVoices A section with more instruments than the harmony has voices plays the rest in unison. */
export function harmonyOf(text: string | null, leastVoices: number, allowedNotes: number, chordNotes: number): Harmony {
  const voicing = voicingOf(text)
  const items = voicing === Voicing.Intervals ? itemsOf(text) : []
  const steps = items.reduce((packed, item, voice) => packed | ((stepsOf(item) & 0xff) << (8 * voice)), 0)
  const voiceCount = Math.max(leastVoices, voicing === Voicing.Intervals ? items.length : VOICED_PARTS)
  return { voiceCount, voicing, steps, allowedNotes, chordNotes, voicedNotes: fourPartsOf(chordNotes) }
}
