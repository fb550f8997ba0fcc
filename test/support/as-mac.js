// Preloaded with --import, it has the audio process take its way for macOS, over whatever devices the library finds
// here. Each rate that would be set on a Mac's device is a line in the file RATES_ASKED. With FAULTY_DEVICE set, the
// list fails as in version 1 of the library.
import { appendFileSync } from 'node:fs'
import { isMainThread } from 'node:worker_threads'

function watch({ mediaDevices }) {
  const { getUserMedia } = mediaDevices
  mediaDevices.getUserMedia = ({ audio }) => {
    appendFileSync(process.env.RATES_ASKED, `${audio.sampleRate ?? 'none'}\n`)
    return getUserMedia.call(mediaDevices, { audio })
  }
  if (process.env.FAULTY_DEVICE) mediaDevices.enumerateDevices = () => Promise.reject(new Error('unwrap on an Err'))
}

if (isMainThread && process.argv[1].endsWith('audio/main.js')) {
  watch(await import('node-web-audio-api'))
  await import('node-web-audio-api-2').then(watch, () => {})
  Object.defineProperty(process, 'platform', { value: 'darwin' })
}
