// Cuts and joins the expression of notes, so that every moment keeps the values that it had.
import { placeOf, valueAt } from './curve.js'
import type { Curve, Curves, Note } from './score.js'

/** A jump of a semitone is usually a wobble that was heard as two notes. A wider one is a wrong note. */
const WIDEST_WOBBLE_SEMITONES = 1

function sliceCurve(curve: Curve, from: number, to: number): Curve {
  const [values, places] = [[valueAt(curve, from)], [0]]
  curve.values.forEach((value, index) => {
    const place = placeOf(curve, index)
    if (place <= from || place >= to) return
    values.push(value)
    places.push((place - from) / (to - from))
  })
  return { values, places }
}

/** The expression between two places in a note, from 0 (its start) to 1 (its end). */
export function sliceCurves(curves: Curves, from: number, to: number): Curves {
  const named = Object.entries(curves) as [string, Curve | undefined][]
  return Object.fromEntries(named.flatMap(([name, curve]) => (curve ? [[name, sliceCurve(curve, from, to)]] : [])))
}

/** A note's curve as part of a longer note on `key`, or nothing where the value before it should hold. */
function partOf(note: Note, name: keyof Curves, key: number): Curve | undefined {
  const curve = note.curves[name]
  if (name === 'effort') return curve ?? { values: [note.force] }
  if (name !== 'bendSemitones') return curve
  const offset = Math.abs(note.key - key) <= WIDEST_WOBBLE_SEMITONES ? note.key - key : 0
  return curve ? { ...curve, values: curve.values.map((bend) => bend + offset) } : { values: [0] }
}

/** The expression of several notes as that of one on `key`. Each lasts until the next starts, and gaps are held. */
export function joinCurves(notes: readonly Note[], key: number, endSeconds: number): Curves {
  const { startSeconds } = notes[0]
  const names = new Set(notes.flatMap((note) => Object.keys(note.curves) as (keyof Curves)[]))
  const join = (name: keyof Curves): Curve => {
    const [values, places]: number[][] = [[], []]
    notes.forEach((note, index) => {
      const part = partOf(note, name, key)
      const untilSeconds = notes.at(index + 1)?.startSeconds ?? endSeconds
      part?.values.forEach((value, step) => {
        const seconds = note.startSeconds + placeOf(part, step) * (note.endSeconds - note.startSeconds)
        if (seconds >= untilSeconds) return
        places.push(values.length === 0 ? 0 : (seconds - startSeconds) / (endSeconds - startSeconds))
        values.push(value)
      })
    })
    return { values, places }
  }
  const joined = [...names].map((name) => [name, join(name)] as const)
  return Object.fromEntries(joined.filter(([, curve]) => curve.values.length > 0))
}
