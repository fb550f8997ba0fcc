import { readFile } from 'node:fs/promises'
import type { DrumSounds } from '../../drums/sounds.js'
import { decodeDrumSounds } from '../../formats/drum-sounds.js'
import { fileError } from './file-error.js'
import { packagePath } from './package-path.js'

export const DRUM_SOUNDS_PATH = packagePath('sample-db', 'drums.bin')

/** The built-in drums. */
export async function loadDrumSounds(): Promise<DrumSounds> {
  const bytes = await readFile(DRUM_SOUNDS_PATH).catch((error: unknown) => {
    throw fileError('read', `the built-in drums ${DRUM_SOUNDS_PATH}`, error)
  })
  return decodeDrumSounds(bytes)
}
