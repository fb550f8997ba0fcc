import { readFileSync } from 'node:fs'
import { packagePath } from '../src/node/files/package-path.js'

const { bin } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { bin: { scatsynth: string } }

/** The built file that the `scatsynth` command runs. */
export const COMMAND_PATH: string = packagePath(bin.scatsynth)
