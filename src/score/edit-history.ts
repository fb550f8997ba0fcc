/** States share whatever an edit left alone, so a step costs little. This bounds what deleted recordings can hold. */
const MOST_STEPS = 500

/** Undo and redo over immutable states. */
export interface EditHistory<State> {
  readonly past: readonly State[]
  readonly present: State
  readonly future: readonly State[]
}

export function historyOf<State>(present: State): EditHistory<State> {
  return { past: [], present, future: [] }
}

export function advance<State>({ past, present }: EditHistory<State>, next: State): EditHistory<State> {
  return { past: [...past, present].slice(-MOST_STEPS), present: next, future: [] }
}

export function undo<State>(history: EditHistory<State>): EditHistory<State> {
  const { past, present, future } = history
  if (past.length === 0) return history
  return { past: past.slice(0, -1), present: past[past.length - 1], future: [present, ...future] }
}

export function redo<State>(history: EditHistory<State>): EditHistory<State> {
  const { past, present, future } = history
  if (future.length === 0) return history
  return { past: [...past, present], present: future[0], future: future.slice(1) }
}
