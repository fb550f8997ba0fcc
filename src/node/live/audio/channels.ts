// Which of an output's channels carry what. Channels count from 1.
import { UserError } from '../../../errors.js'
import type { AudioRequest } from './protocol.js'

export interface Routing {
  /** One channel gets both sides of the sound, and more get left and right in turn. */
  sound: number[]
  click: number[]
}

/** Unless it is told where, the sound takes the first two channels, but for any that the click has to itself. */
export function routingOf(output: AudioRequest['output'], deviceName: string, channelCount: number): Routing {
  const { channels, clickChannels } = output ?? {}
  const missing = [...(channels ?? []), ...(clickChannels ?? [])].find((channel) => channel > channelCount)
  if (missing !== undefined) {
    const flag = channels?.includes(missing) ? '--output-channels' : '--click-channels'
    throw new UserError(`${flag} ${missing}: "${deviceName}" offers channels 1 to ${channelCount}.`)
  }
  const firstTwo = [1, 2].slice(0, channelCount)
  const free = firstTwo.filter((channel) => !clickChannels?.includes(channel))
  const sound = channels ?? (free.length > 0 ? free : firstTwo)
  return { sound, click: clickChannels ?? sound }
}
