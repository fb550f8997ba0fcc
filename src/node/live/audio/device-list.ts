// The audio devices, under names that a user can give.
import { execFileSync } from 'node:child_process'
import { UserError } from '../../../errors.js'
import type { Library } from './library.js'
import type { AudioDevice, AudioDevices } from './protocol.js'

export type Direction = 'input' | 'output'

export interface OpenableDevice extends AudioDevice {
  /** The library's name for it. Empty for the default. */
  id: string
  /** Set when the device is a PulseAudio source or sink behind ALSA's one `pulse` device. */
  pulseVariable?: 'PULSE_SOURCE' | 'PULSE_SINK'
}

export interface OpenableDevices extends AudioDevices {
  inputs: OpenableDevice[]
  outputs: OpenableDevice[]
}

export const JACK = 'JACK'
/** With a JACK server running, the library offers its own two clients and nothing else. */
const JACK_CLIENT = /^cpal_client_(in|out)/
const SYSTEMS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'Core Audio', win32: 'WASAPI' }
const PACTL_TIMEOUT_MS = 2000

/** What PulseAudio, or PipeWire in its place, has. Nothing when `pactl` is not installed. */
function pulseDevices(direction: Direction, id: string): OpenableDevice[] {
  const [list, pulseVariable] =
    direction === 'input' ? (['sources', 'PULSE_SOURCE'] as const) : (['sinks', 'PULSE_SINK'] as const)
  try {
    const options = { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C.UTF-8' }, timeout: PACTL_TIMEOUT_MS } as const
    const entries = execFileSync('pactl', ['list', list], options).matchAll(/^\tName: (.+)\n\tDescription: (.*)$/gm)
    return [...entries].map(([, name, description]) => ({ name, description, id, pulseVariable }))
  } catch {
    return []
  }
}

/** @param asksPulse Whether to list the devices behind PulseAudio too, which takes a moment. */
export async function findDevices({ mediaDevices }: Library, asksPulse: boolean): Promise<OpenableDevices> {
  const found = await mediaDevices.enumerateDevices()
  if (found.some(({ label }) => JACK_CLIENT.test(label))) {
    const server = { name: JACK, description: "the server's first physical ports; repatch them in JACK", id: '' }
    return { system: JACK, inputs: [server], outputs: [server] }
  }
  const list = (direction: Direction): OpenableDevice[] => {
    const devices = found
      .filter(({ kind }) => kind === `audio${direction}`)
      .map(({ label, deviceId }) => ({ name: label, id: deviceId }))
    const pulse = asksPulse ? devices.find(({ name }) => name === 'pulse') : undefined
    return pulse ? [...devices, ...pulseDevices(direction, pulse.id)] : devices
  }
  return { system: SYSTEMS[process.platform] ?? 'ALSA', inputs: list('input'), outputs: list('output') }
}

/** The one device that has this name, or has it in its name or description, in any case. */
export function chooseDevice<Device extends AudioDevice>(
  wanted: string,
  devices: Device[],
  direction: Direction,
): Device {
  const exact = devices.find(({ name }) => name === wanted)
  if (exact) return exact
  const matches = devices.filter(({ name, description }) =>
    [name, description].some((text) => text?.toLowerCase().includes(wanted.toLowerCase())),
  )
  if (matches.length === 1) return matches[0]
  const listed = (some: Device[]): string => some.map(({ name }) => `"${name}"`).join(', ')
  if (matches.length > 1)
    throw new UserError(`--${direction} "${wanted}" fits several devices. Give one of ${listed(matches)}.`)
  const remedy = devices.length > 0 ? `Give one of ${listed(devices)}` : 'There are no such devices, so connect one'
  const kinds = direction === 'input' ? 'no audio input and no file' : 'no audio output'
  throw new UserError(`--${direction} "${wanted}" names ${kinds}. ${remedy} (see "scatsynth devices").`)
}
