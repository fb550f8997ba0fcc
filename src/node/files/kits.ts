import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { type Kit, kitSchema } from '../../drums/kit.js'
import { UserError } from '../../errors.js'
import { userFolder } from './home.js'
import { readVersionedJson, writeJson } from './json-file.js'

export const readKit = (path: string): Promise<Kit> => readVersionedJson(path, kitSchema, 'kit')

/** Writes a kit to the user's own folder, under a name that no other has, and gives its path. */
export async function addKit(kit: Kit): Promise<string> {
  for (let number = 1; ; number++) {
    const path = join(userFolder('kits'), `kit-${number}.json`)
    if (!existsSync(path)) return writeJson(path, kit).then(() => path)
  }
}

/** Throws if saving a kit there would replace anything but a kit. */
export async function refuseOtherThanKit(path: string): Promise<void> {
  if (!existsSync(path)) return
  await readKit(path).catch(() => {
    throw new UserError(`${path} does not load as a kit, so it is not replaced. Remove it, or give another name.`)
  })
}
