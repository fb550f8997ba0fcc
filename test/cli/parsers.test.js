import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { InvalidArgumentError } from 'commander'
import fc from 'fast-check'
import t from 'tap'
import { expandWildcards } from '#src/cli/batch-plan.js'
import { parsePitchHz } from '#src/cli/commands/vowel.js'
import { parseFlag } from '#src/cli/setting-flags.js'
import { settingsSchema } from '#src/engine/settings.js'
import { takeSettings } from '#src/score/settings.js'
import { scratchFolder } from '#test/cli.js'

const SEEDED = { seed: 1, numRuns: 2000 }
const typed = fc.oneof(
  fc.string({ unit: 'grapheme', maxLength: 6 }),
  fc.double().map(String),
  fc.integer({ min: -130, max: 130 }).map(String),
  fc.constantFrom('off', 'AUTO', 'Bb', 'F#m7', 'A3', 'Minor', '1/8', '0.5', ' ', 'constructor', 'Cconstructor'),
)

/** What a parser gives, or undefined if it refuses in one line. */
function unlessRefused(parse) {
  try {
    return parse()
  } catch (error) {
    if (error instanceof InvalidArgumentError && /^.+$/.test(error.message)) return undefined
    throw error
  }
}

t.test("any text after a setting's flag is a value that the setting takes, or is refused in words", async (t) => {
  const fields = Object.values({ ...settingsSchema.shape, ...takeSettings.shape }).filter((field) => field.meta()?.flag)
  t.ok(fields.length > 25)
  t.doesNotThrow(() => fc.assert(fc.property(fc.constantFrom(...fields), typed, (field, text) => {
    const value = unlessRefused(() => parseFlag(field, text))
    if (typeof value === 'number') return text.trim() !== '' && value === Number(text) && Number.isFinite(value)
    return value === undefined || field.safeParse(value).data === value
  }), SEEDED))
})

t.test('a held pitch is a note or hertz, and an accidental may cross into the next octave', async (t) => {
  const read = ['A3', 'a♭4', 'Cb4', 'B#3', '220.5'].map((text) => parsePitchHz(text).toFixed(1))
  t.same(read, ['220.0', '415.3', '246.9', '261.6', '220.5'])
  t.doesNotThrow(() => fc.assert(fc.property(typed, (text) => {
    const hz = unlessRefused(() => parsePitchHz(text))
    return hz === undefined || (hz >= 32 && hz <= 2100)
  }), SEEDED))
})

t.test('a wildcard finds the file that it stands for, whatever else its name holds', async (t) => {
  const letters = fc.array(fc.constantFrom(...'ab1 .()[]{}+^$-_é歌🎤'), { minLength: 1, maxLength: 8 })
  t.doesNotThrow(() => fc.assert(fc.property(letters, fc.nat(), fc.constantFrom('*', '?'), (letters, place, wild) => {
    const folder = scratchFolder(), path = (letters) => join(folder, `take${letters.join('')}.wav`)
    for (const file of [path(letters), `${path(letters)}.bak`]) writeFileSync(file, '')
    return expandWildcards(path(letters.with(place % letters.length, wild))).join() === path(letters)
  }), { ...SEEDED, numRuns: 200 }))
})
