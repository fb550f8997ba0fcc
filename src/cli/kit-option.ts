import { Option } from 'commander'
import type { Kit } from '../drums/kit.js'

export function kitOption(): Option {
  return new Option('--kit <file>', 'play drums by beatboxing, with a kit from "scatsynth kit learn"')
}

export async function kitOf(path: string | undefined): Promise<Kit | undefined> {
  return path === undefined ? undefined : (await import('../node/files/kits.js')).readKit(path)
}
