import * as z from 'zod'
import { UserError } from '../../../errors.js'
import { pathFrom, readVersionedJson } from '../../files/json-file.js'

/** Preset names or files by program number, which counts from 1 as pedals show it. */
export type Programs = ReadonlyMap<number, string>

const setListSchema = z.strictObject({
  programs: z.array(z.strictObject({ program: z.int().min(1).max(128), preset: z.string().min(1) })).min(1),
})

/** The programs in the file's order. A preset's path counts from the set list's folder. */
export async function readSetList(path: string): Promise<Programs> {
  const programs = new Map<number, string>()
  for (const { program, preset } of (await readVersionedJson(path, setListSchema, 'set list')).programs) {
    if (programs.has(program))
      throw new UserError(`The set list ${path} has program ${program} twice. Give each preset its own number.`)
    programs.set(program, /[\\/]|\.json$/i.test(preset) ? pathFrom(path, preset) : preset)
  }
  return programs
}
