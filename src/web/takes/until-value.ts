import type { ReadonlySignal } from '@preact/signals'

/** Resolves as soon as a signal's value passes a test. */
export async function untilValue<Value>(
  watched: ReadonlySignal<Value>,
  passes: (value: Value) => boolean,
): Promise<void> {
  let stopWatching: (() => void) | undefined
  await new Promise<void>((resolve) => (stopWatching = watched.subscribe((value) => passes(value) && resolve())))
  stopWatching?.()
}
