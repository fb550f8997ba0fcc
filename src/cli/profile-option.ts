import { Option } from 'commander'
import type { SingerLevels } from '../voice/setup.js'

export function profileOption(): Option {
  return new Option('--profile <name>', 'a singer\'s profile from "scatsynth calibrate", as "play" would use it')
}

/** A recording may be of anyone, so unlike `play` this uses no profile unless one is named. */
export async function singerOf(name: string | undefined): Promise<SingerLevels | undefined> {
  return name === undefined ? undefined : (await import('../node/files/profiles.js')).profileForPlay(name)
}
