// Finding the system's MIDI ports, and saying what to do when there are none.
import { accessSync, constants } from 'node:fs'
import { createRequire } from 'node:module'
import type * as Driver from '@julusian/midi/lazy'
import type * as Koffi from 'koffi'
import { UserError } from '../../../errors.js'

export type PortDirection = 'input' | 'output'

export interface MidiPorts {
  inputs: string[]
  outputs: string[]
  /** Why there is no MIDI system, and what to do about it. */
  problem?: string
}

const ALSA_SEQUENCER = '/dev/snd/seq'
/** Often enough that a cable pulled out and pushed back in is seen to go. */
const WATCH_INTERVAL_MS = 250

/** ALSA would print its own complaints, so look before calling it. */
function checkAlsaSequencer(): void {
  try {
    accessSync(ALSA_SEQUENCER, constants.R_OK | constants.W_OK)
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT'
    throw new UserError(
      isMissing
        ? `there is no MIDI system (${ALSA_SEQUENCER}): run "sudo modprobe snd-seq", or use "scatsynth midi" on a take`
        : `you may not use the MIDI system (${ALSA_SEQUENCER}): add yourself to the "audio" group and log in again`,
    )
  }
}

/** The native library, loaded only when a port is wanted. */
export function loadDriver(): typeof Driver {
  if (process.platform === 'linux') checkAlsaSequencer()
  const driver = createRequire(import.meta.url)('@julusian/midi/lazy') as typeof Driver
  try {
    driver.verifyLibraryLoaded()
  } catch {
    const remedy =
      process.platform === 'linux' ? "install ALSA's library (libasound2 on Debian)" : 'install scatsynth again'
    throw new UserError(`the MIDI library cannot be loaded: ${remedy}`)
  }
  return driver
}

let windowsCounters: Record<PortDirection, () => number> | undefined

/** With no ports, the library would print a warning each time that it looked, so Windows itself is asked first. */
function windowsHasPorts(direction: PortDirection): boolean {
  if (!windowsCounters) {
    const winmm = (createRequire(import.meta.url)('koffi') as typeof Koffi).load('winmm.dll')
    const counter = (name: string): (() => number) => winmm.func(`unsigned int __stdcall ${name}()`)
    windowsCounters = { input: counter('midiInGetNumDevs'), output: counter('midiOutGetNumDevs') }
  }
  return windowsCounters[direction]() > 0
}

/**
 * Call it on the main thread before any other opens a port. Core MIDI tells of devices that come and go only through
 * the thread that first used it, and only while that thread asks for the names.
 */
export function portNames(direction: PortDirection): string[] {
  const { Input, Output } = loadDriver()
  try {
    if (process.platform === 'win32' && !windowsHasPorts(direction)) return []
    return (direction === 'input' ? Input : Output).getPortNames()
  } catch {
    throw new UserError('the MIDI system does not answer: close other MIDI programs or restart it, then try again')
  }
}

/** Never throws: with no MIDI system the lists are empty and `problem` says why. */
export function listMidiPorts(): MidiPorts {
  try {
    return { inputs: portNames('input'), outputs: portNames('output') }
  } catch (error) {
    if (!(error instanceof UserError)) throw error
    return { inputs: [], outputs: [], problem: error.message }
  }
}

/** The one port that has this name, or has it in its name, in any case. */
export function choosePort(wanted: string, names: string[], direction: PortDirection): string {
  if (names.includes(wanted)) return wanted
  const matches = names.filter((name) => name.toLowerCase().includes(wanted.toLowerCase()))
  if (matches.length === 1) return matches[0]
  const listed = (some: string[]): string => some.map((name) => `"${name}"`).join(', ')
  if (matches.length > 1) {
    throw new UserError(`"${wanted}" fits several MIDI ${direction}s: give one of ${listed(matches)}`)
  }
  const remedy =
    names.length > 0
      ? `give one of ${listed(names)}`
      : 'there are none, so connect the device or start its program first'
  throw new UserError(`no MIDI ${direction} is named "${wanted}": ${remedy}`)
}

export function findPort(wanted: string, direction: PortDirection): string {
  return choosePort(wanted, portNames(direction), direction)
}

/** ALSA ends a name with the port's address, and Windows with its place. Either may change when it comes back. */
function withoutAddress(name: string): string {
  return name.replace(process.platform === 'win32' ? / \d+$/ : / \d+:\d+$/, '')
}

/**
 * Looks out for a port's going and coming back, and returns the function that stops looking.
 * @param onChange Gets the port's present name, or undefined when it has gone.
 */
export function watchPort(
  name: string,
  direction: PortDirection,
  onChange: (name: string | undefined) => void,
): () => void {
  let present: string | undefined = name
  const look = (): string | undefined => {
    try {
      const names = portNames(direction)
      return (
        names.find((other) => other === present) ??
        names.find((other) => withoutAddress(other) === withoutAddress(name))
      )
    } catch {
      // The MIDI system has gone, and the port with it.
      return undefined
    }
  }
  const timer = setInterval(() => {
    const found = look()
    if (found !== present) onChange((present = found))
  }, WATCH_INTERVAL_MS).unref()
  return () => clearInterval(timer)
}

/** The line that tells the user of a port's going or coming back. */
export function portNotice(name: string, direction: PortDirection, isBack: boolean): string {
  return `the MIDI ${direction} "${name}" ${isBack ? 'is back' : 'has gone; it will be opened again when it returns'}`
}
