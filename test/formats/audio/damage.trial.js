import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import t from 'tap'
import { readAudio } from '#src/node/audio-files/read.js'
import { encodeForms, stereoTake } from '#test/audio.js'
import { needs, scratchFolder } from '#test/cli.js'
import { FORMS, INDEX_LAST } from './forms.js'

const folder = scratchFolder()
const MORE_MOVIES = [
  ['mp3.mp4', '-c:a libmp3lame'], ['mp3.mkv', '-c:a libmp3lame'], ['vorbis.webm', '-c:a libvorbis'],
  ['pcm.mov', '-c:a pcm_s16le'], ['opus.mp4', '-c:a libopus'],
]

t.test('whatever is done to a file, it gives finite samples or a one-line refusal', needs('ffmpeg'), async (t) => {
  const forms = [...FORMS, ...INDEX_LAST, ...MORE_MOVIES].map(
    ([name, flags]) => [`small-${name}`, `${flags} -ss 0.05 -t 0.2 -ar 16000`],
  )
  encodeForms(folder, stereoTake(0.3), forms)
  // Headers lie at either end, and extreme values are the likeliest to mislead.
  const place = fc.oneof(fc.integer({ min: -900, max: 900 }), fc.nat(100), fc.nat(1e5))
  const value = fc.oneof(fc.constantFrom(0, 1, 127, 128, 255), fc.nat(255))
  const harms = fc.array(fc.tuple(place, value, fc.integer({ min: 1, max: 4 })), { minLength: 1, maxLength: 5 })
  for (const [name] of forms) {
    const property = fc.asyncProperty(harms, fc.option(fc.nat(20000), { freq: 2 }), async (harms, length) => {
      const bytes = readFileSync(join(folder, name))
      for (const [place, value, count] of harms) bytes.subarray(place % bytes.length).subarray(0, count).fill(value)
      try {
        writeFileSync(join(folder, 'harmed'), bytes.subarray(0, length ?? Infinity))
        const { channels } = await readAudio(join(folder, 'harmed'))
        return channels.every(
          (samples) => samples.length === channels[0].length && samples.length > 0 && samples.every(Number.isFinite),
        )
      } catch (error) {
        if (error.name !== 'UserError' || !/^\S+harmed .*\.$/.test(error.message)) throw error
        return true
      }
    })
    await t.resolves(fc.assert(property, { seed: 7, numRuns: 120 }), name)
  }
})
