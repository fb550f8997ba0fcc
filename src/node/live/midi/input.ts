import type { Input } from '@julusian/midi/lazy'
import { UserError, messageOf } from '../../../errors.js'
import type { MidiSink } from '../../../midi/sink.js'
import { isClockStatus } from '../../../stage/midi-clock.js'
import { findPort, loadDriver, portNotice, watchPort } from './ports.js'

export interface MidiIn {
  /** The port's full name. */
  readonly name: string
  close(): void
}

/** System exclusive and the like start here, and no controller's knob or key sends them. */
const FIRST_SYSTEM_STATUS = 0xf0

function listen(name: string, onMessage: MidiSink['send']): Input {
  const port = new (loadDriver().Input)()
  // System exclusive and active sensing are dropped by the driver, and the clock is not.
  port.ignoreTypes(true, false, true)
  port.on('message', (_deltaSeconds, [status, data1 = 0, data2 = 0]) => {
    if (status < FIRST_SYSTEM_STATUS || isClockStatus(status)) onMessage(status, data1, data2)
  })
  try {
    port.openPortByName(name)
    if (!port.isPortOpen()) throw new Error('it is not there')
    return port
  } catch (error) {
    port.destroy()
    throw new UserError(
      `cannot open the MIDI input "${name}" (${messageOf(error)}): close any program that has taken it, then try again`,
    )
  }
}

/**
 * Listens for channel messages and the clock, and again after the port has been unplugged and plugged in.
 * @param wanted A port's name or a part of it.
 * @param onNotice Gets a line for the user when the port goes or comes back.
 */
export function openMidiIn(wanted: string, onMessage: MidiSink['send'], onNotice?: (line: string) => void): MidiIn {
  const name = findPort(wanted, 'input')
  let port: Input | undefined = listen(name, onMessage)
  const drop = (): void => {
    port?.destroy()
    port = undefined
  }
  const stopWatching = watchPort(name, 'input', (present) => {
    drop()
    try {
      if (present !== undefined) port = listen(present, onMessage)
      onNotice?.(portNotice(name, 'input', present !== undefined))
    } catch (error) {
      onNotice?.(messageOf(error))
    }
  })
  return {
    name,
    close: () => {
      stopWatching()
      drop()
    },
  }
}
