import { Option } from 'commander'
import type { Kit } from '../drums/kit.js'
import { refuseNoPath } from './path-checks.js'

export function kitOption(): Option {
  return new Option('--kit <file>', 'play drums by beatboxing, with a kit from "scatsynth kit learn"')
}

export async function kitOf(path: string | undefined): Promise<Kit | undefined> {
  if (path === undefined) return undefined
  refuseNoPath('--kit', path)
  return (await import('../node/files/kits.js')).readKit(path)
}
