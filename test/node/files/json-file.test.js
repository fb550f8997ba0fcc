import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import t from 'tap'
import { z } from 'zod'
import { readVersionedJson, writeJson } from '#src/node/files/json-file.js'
import { findSyntaxError } from '#src/formats/json-syntax.js'
import { scratchFolder } from '#test/cli.js'

const folder = scratchFolder()
const schema = z.strictObject({
  name: z.string(),
  notes: z.array(
    z.strictObject({ octave: z.number().max(3), attack: z.enum(['finger', 'slap']) }).partial(),
  ).default([]),
})

function read(content) {
  writeFileSync(join(folder, 'mine.json'), content)
  return readVersionedJson(join(folder, 'mine.json'), schema, 'recipe')
}

t.test('version 1 opens in every encoding that editors use', async (t) => {
  for (const text of ['', '\ufeff'].map((mark) => `${mark}{ "formatVersion": 1, "name": "été" }`)) {
    for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le'), Buffer.from(text, 'utf16le').swap16()]) {
      t.same(await read(bytes), { name: 'été', notes: [] })
    }
  }
})

t.test('a mistake is named by its line or its field', async (t) => {
  const mistakes = [
    ['{\n  "name": "a",\n}', /line 3, column 1: expected a name/],
    ['{\n  "name": "a"\n  "notes": []\n}', /line 3, column 3: expected a comma/],
    ['{ "name": "C:\\music" }', /line 1, column 11: .*backslash/],
    ['{ // mine\n}', /line 1, column 3: expected no comment/],
    ['['.repeat(1e6), /too deep/],
    ['', /line 1, column 1/],
    ['[]', /must hold an object/],
    ['{}', /"name" is missing/],
    ['{ "nmae": "a" }', /"nmae" is not a known field\. Did you mean "name"\?/],
    ['{ "name": "a", "notes": [{}, { "octav": 1 }] }', /"notes\[1\]\.octav" .* Did you mean "octave"\?/],
    ['{ "name": "a", "notes": [{ "attack": "slapp" }] }', /one of finger, slap\. Did you mean "slap"\?/],
    ['{ "name": "a", "notes": [{ "octave": 9 }] }', /"notes\[0\]\.octave" is wrong: .*3/],
    ['{ "formatVersion": 2, "unheardOf": 1 }', /newer scatsynth/],
  ]
  for (const [text, message] of mistakes) {
    const error = await read(text).catch((error) => error)
    t.match(error, { name: 'UserError', message })
    t.match(error.message, /^The recipe .*mine\.json.*$/)
  }
})

t.test('what is written carries its version, in a folder made for it', async (t) => {
  const path = join(folder, 'new', 'a.json')
  await writeJson(path, { name: 'a' })
  t.equal(readFileSync(path, 'utf8'), '{\n  "formatVersion": 1,\n  "name": "a"\n}\n')
})

t.test('a syntax error is found exactly when JSON.parse fails', async (t) => {
  const parses = (text) => {
    try {
      return JSON.parse(text) !== undefined
    } catch {
      return false
    }
  }
  const inserted = fc.constantFrom('', ...'{}[],:"\\0-.e \n\t\x01é')
  t.doesNotThrow(() => fc.assert(fc.property(fc.json(), fc.nat(), fc.nat(2), inserted, (json, place, removed, text) => {
    const at = place % (json.length + 1)
    const edited = json.slice(0, at) + text + json.slice(at + removed)
    return parses(edited) === (findSyntaxError(edited) === undefined)
  }), { seed: 1, numRuns: 3000 }))
})
