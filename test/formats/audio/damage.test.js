import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import fc from 'fast-check'
import t from 'tap'
import { ByteReader, sourceOf } from '#src/formats/audio/byte-reader.js'
import { oggPages, wrapInOgg } from '#src/formats/audio/containers/ogg-pages.js'
import { recognise } from '#src/formats/audio/formats.js'
import { readAudio } from '#src/node/audio-files/read.js'
import { encodeForms, readWithWarnings, snrDb, stereoTake } from '#test/audio.js'
import { needs, scratchFolder } from '#test/cli.js'
import { FORMS, INDEX_LAST } from './forms.js'

const folder = scratchFolder()
const bytesOf = (name) => readFileSync(join(folder, name))

function saved(bytes) {
  writeFileSync(join(folder, 'harmed'), bytes)
  return join(folder, 'harmed')
}

/** Gives the bytes as a pipe does: in small pieces, with no way back. */
function pipeOf(bytes) {
  let at = 0
  const spool = async (chunks) => sourceOf(await buffer(chunks))
  return new ByteReader({ pull: async () => bytes.subarray(at, (at += 997)), spool })
}

t.test('files that are cut, harmed or piped', needs('ffmpeg'), async (t) => {
  encodeForms(folder, stereoTake(), [...FORMS, ...INDEX_LAST])
  const wholes = {}
  for (const [name] of [...FORMS, ...INDEX_LAST]) wholes[name] = (await readAudio(join(folder, name))).channels[0]

  t.test('a truncated file gives what it has, with a warning', async (t) => {
    for (const [name] of FORMS) {
      const { channels: [part], warnings } = await readWithWarnings(
        saved(bytesOf(name).subarray(0, 0.6 * bytesOf(name).length)),
      )
      t.ok(part.length > 0.35 * wholes[name].length && snrDb(part, wholes[name]) === Infinity, name)
      t.match(warnings, [/harmed is cut short/], name)
    }
    for (const [name] of INDEX_LAST) {
      await t.rejects(readAudio(saved(bytesOf(name).subarray(0, 9000))), /index is missing/)
    }
  })

  t.test('after a damaged stretch the audio is still in time', async (t) => {
    for (const [name] of FORMS.slice(6)) {
      const bytes = bytesOf(name)
      const middle = Math.round(0.45 * bytes.length)
      const { channels: [samples], warnings } = await readWithWarnings(saved(bytes.fill(0x55, middle, middle + 700)))
      // Raw AAC has no positions, and its frames vary in size, so how many were lost is a guess.
      if (name === 'take.aac') t.ok(Math.abs(samples.length - wholes[name].length) <= 1024, name)
      else t.ok(snrDb(samples.subarray(46000), wholes[name].subarray(46000)) > 30, name)
      // Apple Lossless has no checksum, and nearly any bits are valid in it.
      if (name !== 'alac.m4a') t.match(warnings, [/damaged in places|has gaps/], name)
    }
  })

  t.test('a pipe gives the same samples as a file', async (t) => {
    for (const [name, whole] of Object.entries(wholes)) {
      const reader = pipeOf(bytesOf(name))
      const samples = []
      for await (const [block] of (await (await recognise(reader))(reader, t.fail)).blocks) samples.push(...block)
      await reader.close()
      t.ok(samples.length === whole.length && snrDb(samples, whole) === Infinity, name)
    }
  })

  t.test('MP3 or AAC files of different rates, joined, are both heard', async (t) => {
    for (const ending of ['mp3', 'aac']) {
      encodeForms(folder, [stereoTake()[0]], [[`other.${ending}`, '-ar 32000 -b:a 96k']])
      const joined = Buffer.concat([bytesOf(`take.${ending}`), bytesOf(`other.${ending}`)])
      const { channels, warnings } = await readWithWarnings(saved(joined))
      const second = channels[1].subarray(wholes[`take.${ending}`].length)
      t.ok(second.length >= 57600 && snrDb(second, stereoTake()[0]) > 10, ending)
      t.same(warnings, [])
    }
  })

  t.test('joined files and tags before the audio', async (t) => {
    const twice = (name) => readWithWarnings(saved(Buffer.concat([bytesOf(name), bytesOf(name)])))
    t.ok((await twice('take.mp3')).channels[0].length >= 2 * wholes['take.mp3'].length)
    encodeForms(folder, stereoTake(), [['live.webm', '-live 1']])
    for (const name of ['take.ogg', 'take.wav', 'take.aiff', 'memo.m4a', 'take.webm', 'live.webm']) {
      t.match((await twice(name)).warnings, [/several recordings/], name)
    }
    const tag = Buffer.concat([Buffer.from('ID3\x04\0\0\0\0\x01\0'), Buffer.alloc(128, 255)])
    t.equal(
      (await readAudio(saved(Buffer.concat([tag, bytesOf('take.flac')])))).channels[0].length,
      wholes['take.flac'].length,
    )
  })
})

t.test('any packets come back out of Ogg pages', async (t) => {
  const packet = fc.tuple(
    fc.oneof(fc.nat(600), fc.constantFrom(254, 255, 510)), fc.nat(255),
  ).map(([length, byte]) => Buffer.alloc(length, byte))
  await t.resolves(fc.assert(fc.asyncProperty(fc.array(packet, { minLength: 1 }), async (packets) => {
    const back = []
    for await (const page of oggPages(pipeOf(wrapInOgg(packets)), () => true, t.fail)) back.push(...page.packets)
    return back.length === packets.length && back.every((bytes, index) => packets[index].equals(bytes))
  }), { seed: 1 }))
})
