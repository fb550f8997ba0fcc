import { existsSync } from 'node:fs'
import { type Kit, kitSchema } from '../../drums/kit.js'
import { UserError } from '../../errors.js'
import { readVersionedJson } from './json-file.js'

export const readKit = (path: string): Promise<Kit> => readVersionedJson(path, kitSchema, 'kit')

/** Throws if saving a kit there would replace anything but a kit. */
export async function refuseOtherThanKit(path: string): Promise<void> {
  if (!existsSync(path)) return
  await readKit(path).catch(() => {
    throw new UserError(`${path} does not load as a kit, so it is not replaced. Remove it, or give another name.`)
  })
}
