import { batch, computed, effect, signal } from '@preact/signals'
import * as z from 'zod'
import { UserError } from '../../errors.js'
import { byteCountOf } from '../../midi/messages.js'
import type { MidiSink } from '../../midi/sink.js'
import { Ledger } from '../../stage/ledger.js'
import { isClockStatus } from '../../stage/midi-clock.js'
import type { Stage } from '../../stage/stage.js'
import { notifyFailure } from '../shared/toasts.js'
import { remembered } from './remembered.js'

/** Web MIDI refuses a byte too many, and the clock's messages have no data. */
const lengthOf = (status: number): number => (isClockStatus(status) ? 1 : byteCountOf(status))

/** Web MIDI's ports. They are chosen by name, so one that is unplugged is found again when it comes back. */
export class WebMidiPorts implements MidiSink {
  readonly isSupported = 'requestMIDIAccess' in navigator
  readonly isOpen = signal(false)
  readonly inputs = signal<readonly MIDIInput[]>([])
  readonly outputs = signal<readonly MIDIOutput[]>([])
  readonly inputName = remembered('MIDI in', z.string().nullable(), null)
  readonly outputName = remembered('MIDI out', z.string().nullable(), null)
  readonly input = computed(() => this.inputs.value.find(({ name }) => name === this.inputName.value))
  readonly output = computed(() => this.outputs.value.find(({ name }) => name === this.outputName.value))
  private readonly ledger = new Ledger()
  private port?: MIDIOutput

  constructor() {
    effect(() => {
      this.port = this.output.value
      // The engine set its bend range and program when it started, perhaps before this port was chosen.
      this.ledger.repeatSetUp(this)
      return () => this.silence()
    })
    window.addEventListener('pagehide', () => this.silence())
  }

  /** The browser asks the user's leave, so this waits until MIDI is wanted. */
  async open(): Promise<void> {
    if (this.isOpen.peek()) return
    const access = await navigator.requestMIDIAccess().catch(() => {
      throw new UserError('MIDI is blocked, or this system has none. Allow it from the icon beside the address.')
    })
    const survey = (): void => batch(() => {
      this.inputs.value = [...access.inputs.values()].filter(({ state }) => state === 'connected')
      this.outputs.value = [...access.outputs.values()].filter(({ state }) => state === 'connected')
      this.isOpen.value = true
    })
    access.onstatechange = survey
    survey()
  }

  /** Gives the chosen input to a stage from now on, and opens the last visit's ports. */
  control(stage: Stage): void {
    effect(() => {
      const port = this.input.value
      if (!port) return undefined
      const connecting = stage.connectController()
      connecting.then((controller) => {
        if (port !== this.input.peek()) return
        port.onmidimessage = ({ data }) => data && controller.send(data[0], data[1] ?? 0, data[2] ?? 0)
      }, notifyFailure)
      return () => {
        port.onmidimessage = null
        connecting.then((controller) => controller.releaseAll(), () => undefined)
      }
    })
    const wasUsed = (this.inputName.peek() ?? this.outputName.peek()) !== null
    if (this.isSupported && wasUsed) this.open().catch(notifyFailure)
  }

  send(status: number, data1: number, data2: number): void {
    this.ledger.send(status, data1, data2)
    if (this.port?.state === 'connected') this.port.send([status, data1, data2].slice(0, lengthOf(status)))
  }

  silence(): void {
    this.ledger.tidy(this)
  }
}
