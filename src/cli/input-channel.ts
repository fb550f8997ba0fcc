import { Option } from 'commander'
import { MOST_CHANNELS } from '../formats/audio/stream.js'
import { wholeNumberFrom } from './numbers.js'

/** For a command that reads a voice from recordings. Its value counts from 1. */
export function inputChannelOption(): Option {
  return new Option('--input-channel <number>', "the voice's channel: 1 is left, 2 is right (default: all, mixed)")
    .argParser(wholeNumberFrom(1, MOST_CHANNELS))
}
