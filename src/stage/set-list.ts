import * as z from 'zod'
import { UserError } from '../errors.js'

/** Preset names or files by program number, which counts from 1 as pedals show it. */
export type Programs = ReadonlyMap<number, string>

export const setListSchema = z.strictObject({
  programs: z.array(z.strictObject({ program: z.int().min(1).max(128), preset: z.string().min(1) })).min(1),
})

/** A set list's programs, in its own order. @param name Names the list in an error. */
export function programsOf(setList: z.infer<typeof setListSchema>, name: string): Programs {
  const programs = new Map<number, string>()
  for (const { program, preset } of setList.programs) {
    if (programs.has(program)) {
      throw new UserError(`The set list ${name} has program ${program} twice. Give each preset its own number.`)
    }
    programs.set(program, preset)
  }
  return programs
}
