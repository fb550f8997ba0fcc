// The audio devices, under names that a user can give.
import type { DuplexKind, NativeDevice, NativeDevices } from './duplex/duplex.js'
import { type AudioLibrary, loadLibrary } from './library.js'
import type { AudioDevices, Direction } from './protocol.js'

export interface OpenableDevice extends NativeDevice {
  /** The duplex stream that opens it. Without one, it is the Web Audio library's. */
  duplex?: DuplexKind
}

export interface OpenableDevices extends AudioDevices {
  inputs: OpenableDevice[]
  outputs: OpenableDevice[]
}

export const JACK = 'JACK'
export const DEFAULT_DEVICE: OpenableDevice = { name: 'default', id: '' }
/** With a JACK server running, the library offers its own two clients and nothing else. */
const JACK_CLIENT = /^cpal_client_(in|out)/

function openedBy(duplex: DuplexKind, { system, inputs, outputs }: NativeDevices): OpenableDevices {
  const marked = (devices: NativeDevice[]): OpenableDevice[] => devices.map((device) => ({ ...device, duplex }))
  return { system, inputs: marked(inputs), outputs: marked(outputs) }
}

/** Undefined when neither PulseAudio nor PipeWire runs. */
async function serversDevices(): Promise<OpenableDevices | undefined> {
  try {
    return openedBy('pulse', (await import('./duplex/pulse/connection.js')).listDevices())
  } catch {
    return undefined
  }
}

async function librarysDevices({ mediaDevices }: AudioLibrary): Promise<OpenableDevices> {
  const system = process.platform === 'darwin' ? 'Core Audio' : 'ALSA'
  let found: MediaDeviceInfo[]
  try {
    found = await mediaDevices.enumerateDevices()
  } catch {
    // Version 1 gives up at a device that it cannot query, but opens the defaults with no list.
    const usual = { ...DEFAULT_DEVICE, description: "the system's choice; a faulty device hides the others" }
    return { system, inputs: [usual], outputs: [usual] }
  }
  if (found.some(({ label }) => JACK_CLIENT.test(label))) {
    const server = { name: JACK, description: "the server's first physical ports; repatch them in JACK", id: '' }
    return { system: JACK, inputs: [server], outputs: [server] }
  }
  const list = (direction: Direction): OpenableDevice[] =>
    found
      .filter(({ kind }) => kind === `audio${direction}`)
      .map(({ label, deviceId }) => ({ name: label, id: deviceId }))
  return { system, inputs: list('input'), outputs: list('output') }
}

/** On Linux, JACK's if it runs. Otherwise those of any sound server come first, and then ALSA's own. */
export async function findDevices(): Promise<OpenableDevices> {
  if (process.platform === 'win32')
    return openedBy('wasapi', (await import('./duplex/wasapi/endpoints.js')).listDevices())
  const own = await librarysDevices(await loadLibrary())
  const served = own.system === 'ALSA' ? await serversDevices() : undefined
  if (!served) return own
  return { ...served, inputs: [...served.inputs, ...own.inputs], outputs: [...served.outputs, ...own.outputs] }
}
