import { InvalidArgumentError, Option } from 'commander'
import { MOST_CHANNELS } from '../formats/audio/stream.js'

/** For a command that reads a voice from recordings. Its value counts from 1. */
export function inputChannelOption(): Option {
  return new Option('--input-channel <number>', "the voice's channel: 1 is left, 2 is right (default: all, mixed)")
    .argParser((text) => {
      const channel = Number(text)
      if (Number.isInteger(channel) && channel >= 1 && channel <= MOST_CHANNELS) return channel
      throw new InvalidArgumentError(`Give a whole number from 1 to ${MOST_CHANNELS}.`)
    })
}
