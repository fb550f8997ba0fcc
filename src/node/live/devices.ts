import { AudioProcess } from './audio-process.js'
import type { AudioDevices, OpenedAudio } from './audio/protocol.js'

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

/** Whether the microphone that was opened has left the list of devices. */
export async function isInputGone({ devices, inputName }: OpenedAudio): Promise<boolean> {
  // JACK's input and output go together, and a port that nothing feeds is silent.
  if (devices?.system === 'JACK') return false
  const before = devices?.inputs.map(({ name }) => name) ?? []
  const now = (await listAudioDevices()).inputs.map(({ name }) => name)
  // The system's default may have been any of them.
  const suspects = inputName !== null && before.includes(inputName) ? [inputName] : before
  return suspects.some((name) => !now.includes(name))
}
