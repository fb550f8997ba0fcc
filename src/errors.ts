/** A failure that the user can mend. Its message is one line that names the file or option and says what to do. */
export class UserError extends Error {
  override name = 'UserError'
}

/** A command or setting given wrongly. The command line exits with status 2. */
export class UsageError extends UserError {
  override name = 'UsageError'
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}
