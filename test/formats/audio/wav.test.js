import { readFileSync, truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import fc from 'fast-check'
import t from 'tap'
import { openAudio } from '#src/node/audio-files/open.js'
import { readAudio } from '#src/node/audio-files/read.js'
import { WavEncoder } from '#src/formats/audio/wav-encoding.js'
import { WavWriter, encodeWav } from '#src/node/audio-files/wav-writer.js'
import { readWithWarnings } from '#test/audio.js'
import { scratchFolder } from '#test/cli.js'

const folder = scratchFolder()
const ramp = Float32Array.from({ length: 1000 }, (_, n) => (n - 500) / 512)
const plain = () => Buffer.from(encodeWav([ramp], 8000, 'int16'))
const [FORMAT, DATA] = [plain().subarray(12, 36), plain().subarray(36)]

function saved(bytes, name = 'take.wav') {
  writeFileSync(join(folder, name), bytes)
  return join(folder, name)
}

function edited(edit) {
  const bytes = plain()
  edit(bytes)
  return bytes
}

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer)
const chunk = (id, ...parts) => Buffer.concat([Buffer.from(id), words(Buffer.concat(parts).length), ...parts])
const riff = (...chunks) => chunk('RIFF', Buffer.from('WAVE'), ...chunks)

t.test('any samples come back from any format, however they were cut into blocks', async (t) => {
  const sample = fc.float({ min: -1, max: 1, noNaN: true })
  const frames = fc.integer({ min: 1, max: 5 })
    .chain(
      (count) => fc.array(fc.array(sample, { minLength: count, maxLength: count }), { minLength: 1, maxLength: 50 }),
    )
  const format = fc.constantFrom(['int16', 1.5 * 2 ** -15], ['int24', 2 ** -23], ['float32', 0])
  const rate = fc.integer({ min: 8000, max: 384000 })
  const survives = async (rows, [format, step], sampleRateHz, cut) => {
    const channels = rows[0].map((_, index) => Float32Array.from(rows, (row) => row[index]))
    const path = join(folder, 'round.wav')
    const writer = await WavWriter.create(path, { sampleRateHz, channelCount: channels.length, format })
    await writer.write(channels.map((samples) => samples.subarray(0, cut)))
    await writer.write(channels.map((samples) => samples.subarray(cut)))
    await writer.commit()
    const back = await readWithWarnings(path)
    const close = channels.every(
      (samples, index) => samples.every((value, n) => Math.abs(value - back.channels[index][n]) <= step),
    )
    const bytes = readFileSync(path)
    const whole = bytes.readUInt32LE(4) + 8 === bytes.length && back.channels[0].length === rows.length
    return close && whole && back.sampleRateHz === sampleRateHz && back.warnings.length === 0
  }
  await t.resolves(fc.assert(fc.asyncProperty(frames, format, rate, fc.nat(50), survives), { seed: 1 }))
})

t.test('16 bits keep silence silent, clip, and dither a level below one step', async (t) => {
  const through = async (values) =>
    (await readAudio(saved(encodeWav([Float32Array.from(values)], 8000, 'int16')))).channels[0]
  t.same([...(await through([0, 0.5, 3, -3, NaN]))], [0, 0.5, 1 - 2 ** -15, -1, 0])
  const faint = await through(Array(20000).fill(0.25 * 2 ** -15))
  t.ok(Math.abs((faint.reduce((sum, value) => sum + value) / faint.length) * 2 ** 15 - 0.25) < 0.02)
})

const ODD_BUT_WHOLE = {
  'piped': edited((bytes) => bytes.fill(255, 4, 8).fill(255, 40, 44)),
  'piped by sox': edited((bytes) => bytes.writeUInt32LE(0x7ffff000, 40)),
  'never finished': edited((bytes) => bytes.fill(0, 4, 8).fill(0, 40, 44)),
  'last updated half way': edited((bytes) => [bytes.writeUInt32LE(1036, 4), bytes.writeUInt32LE(1000, 40)]),
  'an odd chunk, padded': riff(chunk('note', Buffer.from('abc')), Buffer.alloc(1), FORMAT, DATA),
  'an odd chunk, not padded': riff(chunk('note', Buffer.from('abc')), FORMAT, DATA),
  'the format last': riff(DATA, FORMAT),
  'a list after the audio': riff(FORMAT, DATA, chunk('LIST', Buffer.alloc(100, 65))),
  'a tag stuck on the end': Buffer.concat([plain(), Buffer.from('TAG'), Buffer.alloc(125, 200)]),
  'big-endian': edited((bytes) => {
    bytes.write('RIFX')
    for (const at of [4, 16, 24, 28, 40]) bytes.subarray(at, at + 4).swap32()
    for (const [from, to] of [[20, 24], [32, 36], [44]]) bytes.subarray(from, to).swap16()
  }),
}

t.test('headers as programs really leave them', async (t) => {
  for (const [name, bytes] of Object.entries(ODD_BUT_WHOLE)) {
    const { channels, warnings } = await readWithWarnings(saved(bytes))
    t.same([channels, warnings], [[ramp], []], name)
  }
})

t.test('a sampler loop is read, unless it lies outside the audio', async (t) => {
  const looped = (start, last) =>
    saved(riff(FORMAT, DATA, chunk('smpl', words(0, 0, 0, 60, 0, 0, 0, 1, 0, 0, 0, start, last, 0, 0))))
  t.same((await readAudio(looped(100, 999))).loop, { startFrame: 100, endFrame: 1000 })
  t.equal((await readAudio(looped(100, 1000))).loop, undefined)
})

t.test("an AIFF's sustain loop is found through its markers", async (t) => {
  const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex')
  const part = (id, body) => Buffer.concat([Buffer.from(id), words(body.length).swap32(), body])
  const aiff = part('FORM', Buffer.concat([
    Buffer.from('AIFF'),
    part('COMM', hex('0001 000003e8 0010 400eac44000000000000')),
    part('MARK', hex('0002  0007 00000064 02 6162 00  0009 00000384 01 63')),
    part('INST', hex('3c00007f017f0000  0001 0007 0009  0000 0000 0000')),
    part('SSND', Buffer.alloc(2008)),
  ]))
  t.has(await readAudio(saved(aiff)), { sampleRateHz: 44100, loop: { startFrame: 100, endFrame: 900 } })
})

t.test('what is not a number becomes silence', async (t) => {
  const { channels } = await readAudio(saved(encodeWav([Float32Array.of(NaN, Infinity, 1e30, 2)], 8000, 'float32')))
  t.same([...channels[0]], [0, 0, 0, 2])
})

// Windows has no sparse files by default, and would write every byte.
t.test('a long file is RF64, and too long a one is refused', { skip: process.platform === 'win32' }, async (t) => {
  const sparse = (sampleRateHz, frameCount) => {
    const header = new WavEncoder({ sampleRateHz, channelCount: 1 }).header(frameCount, true)
    const path = saved(header, 'long.wav')
    truncateSync(path, header.length + 3 * frameCount)
    return path
  }
  const source = await openAudio(sparse(48000, 2e9))
  t.equal(source.frameCount, 2e9)
  await source.close()
  await t.rejects(readAudio(sparse(48000, 2e9)), /long\.wav is longer than the 93 minutes/)
  await t.rejects(openAudio(sparse(8000, 2e9)), /long\.wav is longer than 24 hours/)
})

t.test('integers of every width from 16 to 64 bits are read', async (t) => {
  for (let sampleBytes = 2; sampleBytes <= 8; sampleBytes++) {
    const format = Buffer.from(FORMAT), data = Buffer.alloc(ramp.length * sampleBytes)
    format.writeUInt16LE(sampleBytes, 20)
    format.writeUInt16LE(8 * sampleBytes, 22)
    ramp.forEach((sample, n) => data.writeInt16LE(sample * 2 ** 15, (n + 1) * sampleBytes - 2))
    t.same((await readAudio(saved(riff(format, chunk('data', data))))).channels, [ramp], `${8 * sampleBytes} bits`)
  }
})

t.test('what cannot be read is refused in a line that names it', async (t) => {
  const refusals = [
    ['', /is empty/],
    ['not a sound\n'.repeat(99), /is not audio/],
    [plain().subarray(0, 44), /holds no audio/],
    [plain().subarray(0, 30), /is damaged/],
    [edited((bytes) => bytes.fill(0, 24, 28)), /sample rate of 0 Hz/],
    [edited((bytes) => bytes.fill(255, 22, 24)), /65535 channels/],
    [edited((bytes) => bytes.writeUInt16LE(17, 20)), /compressed WAV/],
    [Buffer.from('1a45dfa3', 'hex'), /is damaged/],
    ['#!AMR\n', /holds AMR audio/],
  ]
  for (const [bytes, message] of refusals) {
    const error = await readAudio(saved(bytes)).catch((error) => error)
    t.match(error, { name: 'UserError', message })
    t.match(error.message, /^.*take\.wav .*$/)
  }
  await t.rejects(readAudio(join(folder, 'gone.wav')), /gone\.wav: there is no such file/)
  await t.rejects(readAudio(folder), /is a folder/)
})
