import { AudioProcess } from './audio-process.js'
import type { AudioDevices } from './audio/protocol.js'

/** Asks in a process of its own, so that nothing is printed and no sound library stays loaded. */
export async function listAudioDevices(): Promise<AudioDevices> {
  const audio = new AudioProcess()
  try {
    return (await audio.ask({ kind: 'list' }, 'listed')).devices
  } finally {
    await audio.close()
  }
}

/** False also when there is no sound system at all. */
export async function hasMicrophone(): Promise<boolean> {
  return listAudioDevices().then(
    ({ inputs }) => inputs.length > 0,
    () => false,
  )
}
