import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { type Kit, kitSchema } from '../../drums/kit.js'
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
