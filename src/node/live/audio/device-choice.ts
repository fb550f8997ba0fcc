// From the names that a user has given to the devices to open.
import { UserError, messageOf } from '../../../errors.js'
import { DEFAULT_DEVICE, JACK, type OpenableDevice, type OpenableDevices } from './device-list.js'
import type { AudioDevice, AudioRequest, Direction } from './protocol.js'

/** Each is null when it is not needed. */
export interface Choice {
  devices: OpenableDevices | null
  input: OpenableDevice | null
  output: OpenableDevice | null
}

const NO_DEVICE: Record<Direction, string> = {
  input: 'There is no microphone. Connect one (see "scatsynth devices"), or sing from a recording with --input FILE.',
  output: 'There is no audio output. Connect one (see "scatsynth devices"), or play without sound with --output none.',
}

/** The one device that has this name, or has it in its name or description, in any case. */
function chooseDevice<Device extends AudioDevice>(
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

export function choose(request: AudioRequest, devices: OpenableDevices): Choice {
  const { system } = devices
  if (request.system !== undefined && request.system !== system) throw new UserError(`${request.system} is not running`)
  const select = (direction: Direction, listed: OpenableDevice[]): OpenableDevice | null => {
    if (!request[direction]) return null
    const { name = DEFAULT_DEVICE.name } = request[direction]
    if (name !== DEFAULT_DEVICE.name) return chooseDevice(name, listed, direction)
    if (listed.length === 0) throw new UserError(NO_DEVICE[direction])
    return system === JACK ? listed[0] : { ...DEFAULT_DEVICE, duplex: listed[0].duplex }
  }
  return { devices, input: select('input', devices.inputs), output: select('output', devices.outputs) }
}

export function cannotOpen(direction: Direction, { name }: AudioDevice, error: unknown): UserError {
  const remedy = `Close any program that has taken it, or choose another with --${direction} (see "scatsynth devices")`
  return new UserError(`Cannot open the audio ${direction} "${name}" (${messageOf(error).trim()}). ${remedy}.`)
}
