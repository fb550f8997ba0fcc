import { type Signal, signal } from '@preact/signals'
import type * as z from 'zod'

/** The version is in the key, so that a later form of a value can sit beside the old one. */
const KEY_PREFIX = 'scatsynth 1 '

/** A small choice that outlasts a reload. Where the browser refuses storage, it lasts for the visit. */
export function remembered<Value>(name: string, schema: z.ZodType<Value>, usual: Value): Signal<Value> {
  const kept = signal(usual)
  try {
    kept.value = schema.parse(JSON.parse(localStorage.getItem(KEY_PREFIX + name) ?? ''))
  } catch {
    // Nothing has been kept.
  }
  let last = kept.peek()
  kept.subscribe((value) => {
    try {
      if (value !== last) localStorage.setItem(KEY_PREFIX + name, JSON.stringify((last = value)))
    } catch {
      // The store is full or refused.
    }
  })
  return kept
}
