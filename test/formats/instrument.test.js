import { readFileSync } from 'node:fs'
import { isDeepStrictEqual } from 'node:util'
import { gzipSync } from 'node:zlib'
import t from 'tap'
import { decodeInstrument, encodeInstrument } from '#src/formats/instrument.js'
import { findDatabase, loadInstrument } from '#src/node/database/load.js'

const bass = await loadInstrument('upright-bass')
const flat = Buffer.from(encodeInstrument(bass))

t.test('a blown and a plucked instrument come back bit for bit, from any place in a buffer', async (t) => {
  for (const instrument of [await loadInstrument('flute'), bass]) {
    const shifted = Buffer.concat([Buffer.of(0), encodeInstrument(instrument)]).subarray(1)
    t.ok(isDeepStrictEqual(decodeInstrument(shifted), instrument), instrument.name)
  }
})

t.test('gzipped, it is a tenth smaller than the database', async (t) => {
  t.ok(gzipSync(flat).length < 0.9 * gzipSync(readFileSync(findDatabase('upright-bass'))).length)
})

t.test('other bytes, a cut file, a wrong loop and a newer format are each named', async (t) => {
  const edited = (from, to) => Buffer.from(flat.toString('latin1').replace(from, to), 'latin1')
  const refused = (bytes, message) => t.throws(() => decodeInstrument(bytes, 'horn'), { name: 'UserError', message })
  refused(Buffer.from('<!doctype html><title>Not found</title>'), /^horn is not a scatsynth instrument/)
  for (const length of [100, flat.length - 1]) refused(flat.subarray(0, length), /^horn is cut short/)
  refused(edited(/"frameCount":\d+/, (field) => '"frameCount":1'.padEnd(field.length)), /within its frames/)
  refused(edited('"formatVersion":1', '"formatVersion":2'), /newer scatsynth/)
})
