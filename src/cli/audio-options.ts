// The options that choose audio devices, which `play` and `calibrate` share.
import { existsSync, statSync } from 'node:fs'
import { type Command, InvalidArgumentError } from 'commander'
import { UsageError } from '../errors.js'
import { STANDARD_STREAM } from '../node/files/file-error.js'
import type { AudioRequest } from '../node/live/audio/protocol.js'

/** The most that Web Audio carries. */
const MAX_CHANNELS = 32
/** A device's name may hold slashes, as in "Line 1/2", but it does not end as a file's does. */
const LOOKS_LIKE_FILE = /\.(wav|aiff?|aifc|flac|mp3|ogg|oga|opus|caf|m4a|aac|webm|mkv|mka|mp4|mov)$/i

export interface AudioOptions {
  input?: string
  output?: string
  inputChannel?: number
  outputChannels?: number[]
  latency?: number
}

export function numberFrom(
  lowest: number,
  highest: number,
  kind: 'a number' | 'a whole number' = 'a number',
): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text)
    if (value >= lowest && value <= highest && (kind === 'a number' || Number.isInteger(value))) return value
    throw new InvalidArgumentError(`Give ${kind} from ${lowest} to ${highest}.`)
  }
}

const channel = numberFrom(1, MAX_CHANNELS, 'a whole number')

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
  const isFile =
    input === STANDARD_STREAM || LOOKS_LIKE_FILE.test(input) || (existsSync(input) && !statSync(input).isDirectory())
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
