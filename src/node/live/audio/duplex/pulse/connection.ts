import type { TypeObject } from 'koffi'
import { UserError } from '../../../../../errors.js'
import type { Direction } from '../../protocol.js'
import { LONGEST_WAIT_MS, type NativeDevice, type NativeDevices } from '../duplex.js'
import { koffi } from '../koffi.js'
import { CALLBACK, CONTEXT, type DeviceInfo, OPERATION_RUNNING, type Pointer, STRUCT, pa } from './libpulse.js'

/** A server that takes longer has hung. */
const PATIENCE_MS = 10_000

/** All of a thread's connections share one loop, so that it can wait for them together. */
const loop = pa.mainloopNew()
/** PipeWire grants no period under 256 samples unless the client says that it can keep up. */
const properties = pa.properties(['req', 'frag', 'quantum'].map((name) => `pulse.min.${name}=128/48000`).join(' '))

/** Sends what is due, waits for the server, then takes in all that it has sent. */
export function exchange(): void {
  let timeoutUs = 1000 * LONGEST_WAIT_MS
  do {
    pa.mainloopPrepare(loop, timeoutUs)
    pa.mainloopPoll(loop)
    timeoutUs = 0
  } while (pa.mainloopDispatch(loop) > 0)
}

/** A connection to PulseAudio, or to PipeWire in its place, that does its work only when this thread calls it. */
export class Connection {
  readonly context = pa.contextNew(pa.mainloopApi(loop), 'scatsynth', properties)

  /** Throws when no server runs. */
  constructor() {
    this.check(pa.contextConnect(this.context, null, CONTEXT.noAutospawn, null))
    this.until(() => pa.contextState(this.context) === CONTEXT.ready)
  }

  until(isDone: () => boolean): void {
    for (const startMs = performance.now(); !isDone(); exchange()) {
      if (pa.contextState(this.context) >= CONTEXT.failed) throw this.error()
      if (performance.now() - startMs > PATIENCE_MS) throw new UserError('The sound server does not answer.')
    }
  }

  /** The library's reason for the last failure. */
  error(): UserError {
    return new UserError(pa.errorText(pa.contextErrno(this.context)))
  }

  /** Passes a call's result on, unless it stands for a failure. */
  check(result: number): number {
    if (result < 0) throw this.error()
    return result
  }

  /** @param id Empty for the default. */
  device(direction: Direction, id: string): DeviceInfo {
    const [find, usual] = direction === 'input' ? [pa.source, '@DEFAULT_SOURCE@'] : [pa.sink, '@DEFAULT_SINK@']
    const [info] = this.ask<DeviceInfo>(STRUCT.device, (hear) => find(this.context, id || usual, hear, null))
    if (!info) throw this.error()
    return info
  }

  devices(): NativeDevices {
    const list = (find: typeof pa.sinks): NativeDevice[] =>
      this.ask<DeviceInfo>(STRUCT.device, (hear) => find(this.context, hear, null))
        .map(({ name, description }) => ({ name, description: description ?? undefined, id: name }))
    return { system: this.system(), inputs: list(pa.sources), outputs: list(pa.sinks) }
  }

  system(): 'PipeWire' | 'PulseAudio' {
    const [server] = this.ask<{ name: string }>(STRUCT.server, (hear) => pa.serverInfo(this.context, hear, null))
    return server.name.includes('PipeWire') ? 'PipeWire' : 'PulseAudio'
  }

  close(): void {
    pa.contextDisconnect(this.context)
  }

  private ask<Info>(type: TypeObject, send: (callback: Pointer) => Pointer): Info[] {
    const answers: Info[] = []
    const hear = (_: Pointer, info: Pointer | null): unknown => info && answers.push(koffi.decode(info, type) as Info)
    const callback = koffi.register(hear, CALLBACK.info)
    const operation = send(callback)
    if (!operation) throw this.error()
    this.until(() => pa.operationState(operation) !== OPERATION_RUNNING)
    pa.operationUnref(operation)
    koffi.unregister(callback)
    return answers
  }
}

export function listDevices(): NativeDevices {
  const connection = new Connection()
  try {
    return connection.devices()
  } finally {
    connection.close()
  }
}
