// The options that choose audio devices, which `play` and `calibrate` share.
import { existsSync, statSync } from 'node:fs'
import { extname } from 'node:path'
import type { Command } from 'commander'
import { UsageError } from '../errors.js'
import { AUDIO_EXTENSIONS } from '../formats/audio/formats.js'
import { STANDARD_STREAM } from '../node/files/file-error.js'
import type { AudioRequest } from '../node/live/audio/protocol.js'
import { numberFrom, wholeNumberFrom } from './numbers.js'

/** The most that Web Audio carries. */
const MAX_CHANNELS = 32

export interface AudioOptions {
  input?: string
  output?: string
  inputChannel?: number
  outputChannels?: number[]
  latency?: number
}

const channel = wholeNumberFrom(1, MAX_CHANNELS)

export function channelList(text: string): number[] {
  return [...new Set(text.split(',').map(channel))]
}

export function addAudioOptions(command: Command): Command {
  return command
    .option('--input <device|file>', 'the microphone, by any part of its name in "scatsynth devices", or a recording')
    .option('--output <device|none>', 'where the sound goes')
    .option('--input-channel <number>', "the microphone's channel (default: the louder of 1 and 2)", channel)
    .option('--output-channels <numbers>', 'the channels to play on, as in 3,4 (default: 1,2)', channelList)
    .option(
      '--latency <ms>',
      'the buffering of input and output alike; raise it if the sound crackles (JACK sets its own)',
      numberFrom(1, 300),
    )
}

/** The recording that `--input` names, if it names one. */
export function inputFileOf({ input }: AudioOptions): string | undefined {
  if (input === undefined) return undefined
  // A device's name may hold slashes, as in "Line 1/2", but it does not end as a recording's does.
  const isNamedAsFile = input === STANDARD_STREAM || AUDIO_EXTENSIONS.includes(extname(input).toLowerCase())
  const isFile = isNamedAsFile || (existsSync(input) && !statSync(input).isDirectory())
  return isFile ? input : undefined
}

export function audioRequestOf(options: AudioOptions): AudioRequest {
  const { input, output, inputChannel, outputChannels, latency } = options
  const hasFile = inputFileOf(options) !== undefined
  if (output === 'none' && outputChannels !== undefined)
    throw new UsageError('--output-channels needs an output. Leave out either it or --output none.')
  return {
    input: hasFile ? null : { name: input, channel: inputChannel },
    output: output === 'none' ? null : { name: output, channels: outputChannels },
    latencyMs: latency,
  }
}
