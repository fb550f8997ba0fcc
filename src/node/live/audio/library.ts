import type * as WebAudio from 'node-web-audio-api'
import { UserError } from '../../../errors.js'

/** The package's types leave out its `mediaDevices`. */
export type Library = typeof WebAudio & {
  mediaDevices: {
    enumerateDevices(): Promise<MediaDeviceInfo[]>
    getUserMedia(constraints: { audio: MediaTrackConstraints & { latency?: number } }): Promise<MediaStream>
  }
}

export async function loadLibrary(): Promise<Library> {
  try {
    return (await import('node-web-audio-api')) as unknown as Library
  } catch {
    const remedy =
      process.platform === 'linux' ? "install ALSA's library (libasound2 on Debian)" : 'install scatsynth again'
    throw new UserError(`The audio library cannot be loaded: ${remedy}.`)
  }
}
