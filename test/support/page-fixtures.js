import { mkdirSync } from 'node:fs'
import { join } from 'node:path'
import { keyToHz } from '#src/dsp/units.js'
import { writeWav } from '#src/node/audio-files/wav-writer.js'
import { sing } from '#src/voice/demo/singer.js'
import { scatsynth, scratchFolder } from './cli.js'

/** A name that would add an element to a page that took it for markup. */
export const MARKUP = '<img class=injected src=x onerror=alert(1)>"&amp;'

export async function writeSinging(path, notes, options) {
  const { samples, sampleRateHz } = sing(notes, options)
  await writeWav(path, [samples], sampleRateHz)
  return path
}

/** Builds an instrument of three two-second notes, A3, C4 and E4, with markup in its name and its files' names. */
export async function buildInstrument() {
  const folder = scratchFolder()
  const recordings = join(folder, MARKUP)
  mkdirSync(recordings)
  for (const [word, key] of [['low', 57], ['middle', 60], ['high', 64]]) {
    const note = { startSeconds: 0.2, endSeconds: 2.2, releaseSeconds: 0.15, pitchHz: keyToHz(key) }
    await writeSinging(join(recordings, `${word} ${MARKUP}.wav`), [note], { sampleRateHz: 24_000, noiseDb: -75 })
  }
  const database = join(folder, `${MARKUP}.db`)
  const { status, stderr } = scatsynth(['db', 'build', recordings, '-o', database])
  if (status !== 0) throw new Error(stderr)
  return { folder, recordings, database }
}
