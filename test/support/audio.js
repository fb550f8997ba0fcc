import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { encodeWav } from '#src/node/audio-files/wav-writer.js'
import { readAudio } from '#src/node/audio-files/read.js'
import { sing } from '#src/voice/demo/singer.js'

/** Two related channels with consonants and sharp attacks, so that an encoder uses all of its tools. */
export function stereoTake(seconds = 1.2) {
  const notes = Array.from({ length: Math.floor(seconds / 0.3) }, (_, index) => ({
    startSeconds: 0.1 + 0.3 * index,
    endSeconds: 0.28 + 0.3 * index,
    pitchHz: 150 + 37 * (index % 7),
    consonant: ['ts', 'p', 'b'][index % 3],
    attackSeconds: 0.002,
    levelDb: -15,
    breathiness: 0.1,
  }))
  const [left, other] = [1, 2].map((seed) => sing(notes, { seconds, seed, noiseDb: -70 }).samples)
  return [left, other.map((sample, n) => (n > other.length - 4000 ? 0 : 0.6 * sample))]
}

/** Saves the channels as each [name, flags] in one run of ffmpeg, which is slow to start. */
export function encodeForms(folder, channels, forms) {
  const source = join(folder, 'source.wav')
  writeFileSync(source, encodeWav(channels, 48000, 'float32'))
  const outputs = forms.flatMap(([name, flags]) => [...flags.split(' ').filter(Boolean), join(folder, name)])
  execFileSync('ffmpeg', ['-v', 'error', '-y', '-i', source, ...outputs])
}

/** How far the difference lies below the truth, over the length that both have. */
export function snrDb(samples, truth) {
  let signal = 0, noise = 0
  for (let n = 0; n < Math.min(samples.length, truth.length); n++) {
    signal += truth[n] ** 2
    noise += (samples[n] - truth[n]) ** 2
  }
  return 10 * Math.log10(signal / noise)
}

export async function readWithWarnings(path) {
  const warnings = []
  return { ...(await readAudio(path, { onWarning: (message) => warnings.push(message) })), warnings }
}
