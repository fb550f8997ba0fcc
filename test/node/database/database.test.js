import { execFile } from 'node:child_process'
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { gunzipSync } from 'node:zlib'
import fc from 'fast-check'
import { open } from 'lmdb'
import t from 'tap'
import { loadInstrument } from '#src/node/database/load.js'
import { writeDatabase } from '#src/node/database/write.js'
import { ROOT, childEnv, scatsynth } from '#test/cli.js'
import { newFolder } from '#test/recordings.js'

/** Written by the first release from a made-up pluck. It is never to be written again. */
const VERSION_1 = gunzipSync(readFileSync(new URL('version-1.db.gz', import.meta.url)))

function saved(bytes) {
  const path = join(newFolder(), 'pluck.db')
  writeFileSync(path, bytes)
  return path
}

t.test('a version 1 database opens, and leaves nothing beside it', async (t) => {
  const path = saved(VERSION_1)
  const { name, drive, templates } = await loadInstrument(path)
  t.match(
    { name, drive, templates },
    { name: 'pluck', drive: { excitation: 'plucked' }, templates: [{ source: 'A4.wav', pitchHz: 440.07 }] },
  )
  const [{ levels, harmonicCount, frameSeconds }] = templates
  const frame = Math.round(0.1 / frameSeconds) * harmonicCount
  t.ok(Math.abs(levels[frame] / 100 + 24) < 0.3, 'the fundamental has fallen from -18 to -24 dB after 0.1 s')
  t.match(JSON.parse(scatsynth(['db', 'show', path, '--json']).stdout).templates, [
    { pitch_hz: 440.07, release_seconds: null },
  ])
  t.same(readdirSync(dirname(path)), ['pluck.db'])
})

t.test('many processes can read one database at once', async (t) => {
  const script = `const { loadInstrument } = await import('#src/node/database/load.js')
    for (let i = 0; i < 30; i++) await Promise.all([1, 2].map(() => loadInstrument(process.argv[1])))`
  const args = ['--input-type=module', '--eval', script, saved(VERSION_1)]
  const readers = [1, 2, 3, 4].map(() => promisify(execFile)(process.execPath, args, { cwd: ROOT, env: childEnv() }))
  await t.resolves(Promise.all(readers))
})

t.test('any truncation or changed byte is an error, not a signal', async (t) => {
  const path = saved('')
  const refused = async (bytes) => {
    writeFileSync(path, bytes)
    return loadInstrument(path).then(
      () => false,
      (error) => error.name === 'UserError' && error.message.includes(path),
    )
  }
  const place = fc.nat(VERSION_1.length - 1)
  const options = { seed: 1, numRuns: 150 }
  await t.resolves(
    fc.assert(
      fc.asyncProperty(place, (length) => refused(VERSION_1.subarray(0, length))),
      options,
    ),
  )
  const flipped = (at) => VERSION_1.map((byte, index) => (index === at ? byte ^ 0x10 : byte))
  await t.resolves(
    fc.assert(
      fc.asyncProperty(fc.oneof(place, fc.integer({ min: 1024, max: 1055 })), (at) => refused(flipped(at))),
      options,
    ),
  )
})

t.test('each fault has its own words', async (t) => {
  await t.rejects(loadInstrument(saved(VERSION_1.subarray(0, 9000))), /is truncated/)
  await t.rejects(loadInstrument(saved(Buffer.from(VERSION_1).fill(0, 8192, 12288))), /is damaged/)
  await t.rejects(loadInstrument(saved(Buffer.from(VERSION_1).fill(2, 1040, 1041))), /newer format \(version 2\)/)
  await t.rejects(loadInstrument(newFolder()), /not a scatsynth database/)
  const foreign = join(newFolder(), 'other.mdb')
  await open(foreign).close()
  await t.rejects(loadInstrument(foreign), /not a scatsynth database/)
  const nowhere = join(newFolder(), 'no', 'such.db')
  await t.rejects(loadInstrument(nowhere), /no instrument or file.*trumpet/)
  t.notOk(existsSync(dirname(nowhere)))
})

t.test('a write that fails leaves the old database whole and no draft', async (t) => {
  const path = saved(VERSION_1)
  const [template] = (await loadInstrument(path)).templates
  await t.rejects(
    writeDatabase(path, async (draft) => {
      draft.putTemplate(0, template)
      throw new Error('halfway')
    }),
    /halfway/,
  )
  t.ok(readFileSync(path).equals(VERSION_1))
  t.same(readdirSync(dirname(path)), ['pluck.db'])
})
