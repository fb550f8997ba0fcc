import type { Command } from 'commander'
import { settingsSchema } from '../../engine/settings.js'
import { UsageError } from '../../errors.js'
import { STANDARD_STREAM } from '../../node/files/file-error.js'
import { midiSettings } from '../../midi/settings.js'
import type { AudioRequest } from '../../node/live/audio/protocol.js'
import { transportSettings } from '../../stage/transport/settings.js'
import { addAudioOptions, audioRequestOf, channelList, inputFileOf } from '../audio-options.js'
import { kitOption } from '../kit-option.js'
import { numberFrom, wholeNumberFrom } from '../numbers.js'
import { refuseNoPath, refuseUnpiped } from '../path-checks.js'
import type { PlayFlags, PlayOptions } from '../play/options.js'
import { addSettingFlags, settingsFromFlags } from '../setting-flags.js'
import { addSoundOptions } from '../sound-options.js'

/** A week, which a timer can still count. */
const LONGEST_SECONDS = 604800

const EXAMPLES = `
Examples:
  scatsynth play                                  # wear headphones
  scatsynth play -i bass --ui --record takes
  scatsynth play --midi-out --output none         # MIDI alone, to a port named scatsynth
  scatsynth play --bpm 96 --click --count-in 1    # enter records a loop
  scatsynth play --midi-in Keystation --keyboard  # no microphone
  scatsynth play --input take.wav --loop --ui     # try sounds without singing`

function checkOptions(options: PlayOptions, { transport }: PlayFlags): void {
  const file = inputFileOf(options)
  if (file !== undefined) refuseUnpiped([file])
  if (options.record !== undefined) refuseNoPath('--record', options.record)
  if (options.setList !== undefined) refuseNoPath('--set-list', options.setList)
  if (options.loop && (file === undefined || file === STANDARD_STREAM))
    throw new UsageError('--loop repeats a file. Name one with --input.')
  if (options.port !== undefined && !options.ui) throw new UsageError("--port is for the performer's page. Add --ui.")
  if (options.backing !== undefined) refuseNoPath('--backing', options.backing)
  if (options.backing === STANDARD_STREAM) throw new UsageError('--backing is read again at each start. Name a file.')
  if (options.midiIn === undefined && (options.keyboard || transport.midiClock === 'follow')) {
    const flag = options.keyboard ? '--keyboard' : '--midi-clock follow'
    throw new UsageError(`${flag} needs a MIDI input. Add --midi-in PORT (see "scatsynth devices").`)
  }
  if (options.midiOut === undefined && transport.midiClock === 'send')
    throw new UsageError('--midi-clock send needs a MIDI output. Add --midi-out.')
  if (options.output === 'none' && options.clickChannels !== undefined)
    throw new UsageError('--click-channels needs an output. Leave out either it or --output none.')
}

/** A keyboard needs no microphone, so none is opened unless one is asked for. */
function requestOf(options: PlayOptions): AudioRequest {
  const request = audioRequestOf(options)
  const needsInput = !options.keyboard || (options.input ?? options.inputChannel ?? options.kit) !== undefined
  const output = request.output && { ...request.output, clickChannels: options.clickChannels }
  return { ...request, input: needsInput ? request.input : null, output }
}

export function register(program: Command): void {
  const command = program.command('play').description('sing into a microphone and hear the instrument, live')
  addAudioOptions(command)
    .option('--midi-out [port]', 'send MIDI to this port, or with no name to a new one called scatsynth')
    .option(
      '--midi-in <port>',
      'a pedal or keyboard: programs pick presets, controllers move settings, held keys set the scale',
    )
    .option('--keyboard', 'keys on --midi-in play the instrument, with no microphone')
    .addOption(kitOption())
    .option('--set-list <file>', 'the presets for the show, each with its program number')
    .option(
      '--profile <name|none>',
      'a singer\'s profile from "scatsynth calibrate" (default: the one named default, if it is there)',
    )
    .option('--record <folder>', 'keep the voice, the instrument and the MIDI as a new take in this folder')
    .option('--ui', "serve the performer's page on this computer")
    .option('--port <number>', "the page's port (default: a free one)", wholeNumberFrom(0, 65535))
    .option('--seconds <n>', 'stop after this long', numberFrom(0, LONGEST_SECONDS))
    .option('--loop', 'repeat the recording given to --input, where play would end with it')
  addSettingFlags(command, transportSettings.shape)
    .option('--click-channels <numbers>', "play the click on these output channels alone", channelList)
    .option('--backing <file>', 'a recording to sing to, which starts with the first bar')
    .option('--changes <file>', 'follow a chart such as | Dm7 G7 | Cmaj7 | % |, from the first bar')
    .option(
      '--round-trip <ms>',
      'what "calibrate --loopback" measured, to line up loops and takes (default: what the sound system reports)',
      numberFrom(0, 1000),
    )
  addSettingFlags(addSoundOptions(command), midiSettings.shape)
    .addHelpText('after', EXAMPLES)
    .action(async (options: PlayOptions) => {
      const flags = {
        sound: settingsFromFlags(command, settingsSchema.shape),
        transport: settingsFromFlags(command, transportSettings.shape),
      }
      checkOptions(options, flags)
      const request = requestOf(options)
      // It starts up, and opens any devices, while this process loads the rest. A failure is reported by the show.
      const audioProcess = new (await import('../../node/live/audio-process.js')).AudioProcess()
      // A pipe may take so long to end that a device opened before it has gone.
      const isPiped = inputFileOf(options) === STANDARD_STREAM
      if (!isPiped && (request.input || request.output)) audioProcess.open(request).catch(() => {})
      try {
        const { play } = await import('../play/play.js')
        await play(options, flags, { request, process: audioProcess })
      } finally {
        await audioProcess.close()
      }
    })
}
