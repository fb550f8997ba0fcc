import type * as WebAudio from 'node-web-audio-api'
import { UserError } from '../../../errors.js'

/** The package's types leave out its `mediaDevices`. */
export type AudioLibrary = typeof WebAudio & {
  mediaDevices: {
    enumerateDevices(): Promise<MediaDeviceInfo[]>
    getUserMedia(constraints: { audio: MediaTrackConstraints & { latency?: number } }): Promise<MediaStream>
  }
}

/**
 * Version 2, which alone finds a Mac's output-only devices, as most headphones and speakers are, and passes over a
 * faulty one. It needs Node 22, so npm leaves it out for Node 20.
 */
const NEWER_LIBRARY = 'node-web-audio-api-2'

export async function loadLibrary(): Promise<AudioLibrary> {
  try {
    const newer: unknown = process.platform === 'darwin' ? await import(NEWER_LIBRARY).catch(() => null) : null
    return (newer ?? (await import('node-web-audio-api'))) as AudioLibrary
  } catch {
    const remedy =
      process.platform === 'linux' ? "install ALSA's library (libasound2 on Debian)" : 'install scatsynth again'
    throw new UserError(`The audio library cannot be loaded: ${remedy}.`)
  }
}
