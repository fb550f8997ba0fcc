import type { Command } from 'commander'
import { UserError } from '../../errors.js'
import type { AudioDevice, AudioDevices } from '../../node/live/audio/protocol.js'
import { printable } from '../messages.js'

const SOUND_SYSTEM_HINT =
  process.platform === 'linux'
    ? 'Connect one, and check that PulseAudio, PipeWire or JACK is running.'
    : "Connect one, and check the system's sound settings."
const MICROPHONE_HINT = process.platform === 'linux' ? '' : ' The terminal also needs permission to use the microphone.'

/** @param whenEmpty What is wrong, and what to do about it. */
function section(title: string, devices: AudioDevice[], whenEmpty: string): string {
  const width = Math.max(0, ...devices.map(({ name }) => name.length))
  const lines = devices.map(({ name, description }) => (description ? `${name.padEnd(width)}  ${description}` : name))
  return [title, ...(lines.length > 0 ? lines : [`none: ${whenEmpty}`]).map((line) => `  ${printable(line)}`)].join(
    '\n',
  )
}

function audioSections(found: AudioDevices | UserError): string[] {
  if (found instanceof UserError) return [section('Audio devices', [], found.message)]
  return [
    section(
      `Audio inputs (${found.system}), for --input`,
      found.inputs,
      `no microphone was found. ${SOUND_SYSTEM_HINT}${MICROPHONE_HINT} Without one, use --input FILE.`,
    ),
    section(
      `Audio outputs (${found.system}), for --output`,
      found.outputs,
      `no output was found. ${SOUND_SYSTEM_HINT} Without one, use --output none.`,
    ),
  ]
}

export function register(program: Command): void {
  program
    .command('devices')
    .description('list the audio devices and MIDI ports, and say what is wrong when there are none')
    .addHelpText(
      'after',
      '\nExample:\n  scatsynth devices\n  scatsynth play --input Scarlett    # any part of a name will do',
    )
    .action(async () => {
      const [{ listAudioDevices }, { listMidiPorts }] = await Promise.all([
        import('../../node/live/devices.js'),
        import('../../node/live/midi/ports.js'),
      ])
      const audio = await listAudioDevices().catch((error: unknown) => {
        if (error instanceof UserError) return error
        throw error
      })
      const { inputs, outputs, problem } = listMidiPorts()
      const named = (names: string[]): AudioDevice[] => names.map((name) => ({ name }))
      const sections = [
        ...audioSections(audio),
        section('MIDI inputs, for --midi-in', named(inputs), problem ?? 'connect a controller or a pedal.'),
        section(
          'MIDI outputs, for --midi-out',
          named(outputs),
          problem ??
            (process.platform === 'win32'
              ? 'make one with a loopback driver such as loopMIDI.'
              : '--midi-out with no name makes a port of its own.'),
        ),
      ]
      process.stdout.write(`${sections.join('\n\n')}\n`)
    })
}
