import { execFileSync } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { encodeWav } from '#src/formats/audio/wav-encoding.js'
import { encodeForms, readWithWarnings, snrDb, stereoTake } from '#test/audio.js'
import { needs, scratchFolder } from '#test/cli.js'

const take = stereoTake()
const folder = scratchFolder()
const EXACT_DB = 135

/** Has ffmpeg decode the files, and returns a function that gives the channels of one. */
function decodeWithFfmpeg(names) {
  const inputs = names.flatMap(
    (name) => [...(name.endsWith('opus') ? ['-c:a', 'libopus'] : []), '-i', join(folder, name)],
  )
  const outputs = names.flatMap((name, index) => ['-map', `${index}:a`, '-f', 'f32le', join(folder, `${name}.raw`)])
  execFileSync('ffmpeg', ['-v', 'error', ...inputs, ...outputs])
  return (name, channelCount) => {
    const samples = new Float32Array(Uint8Array.from(readFileSync(join(folder, `${name}.raw`))).buffer)
    return Array.from(
      { length: channelCount }, (_, channel) => samples.filter((_, index) => index % channelCount === channel),
    )
  }
}

/** Noise substitution is off where samples are compared, since each decoder makes its own noise. */
const AAC = '-c:a aac -aac_pns 0'

/** Name, ffmpeg's flags, and how closely we agree with its decoder. */
const FORMS = [
  ...[
    'u8', 's16le', 's24le', 's32le', 's64le', 'f32le', 'f64le', 'mulaw', 'alaw',
  ].map((kind) => [`${kind}.wav`, `-c:a pcm_${kind}`]),
  ['rf64.wav', '-rf64 always'],
  ['broadcast.wav', '-write_bext 1 -metadata title=odd -ac 6 -ar 192000'],
  ...['s8', 's16be', 's16le', 's24be', 'f32be', 'f64be', 'mulaw'].map(
    (kind) => [`${kind}.aiff`, `-c:a pcm_${kind} -ar 44100`],
  ),
  ...['s16be', 's24le', 'f32le', 'alaw'].map((kind) => [`${kind}.caf`, `-c:a pcm_${kind}`]),
  ...['indep', 'left_side', 'right_side', 'mid_side'].map(
    (mode) => [`${mode}.flac`, `-sample_fmt s16 -ch_mode ${mode}`],
  ),
  ['24-bit.flac', '-compression_level 12 -ar 37000'],
  ['fixed.flac', '-compression_level 0 -ac 1'],
  ['flac.oga', '-c:a flac'],
  ['16-bit-alac.m4a', '-c:a alac -sample_fmt s16p'],
  ['24-bit-alac.m4a', '-c:a alac -ac 1'],
  ['plain-alac.m4a', '-c:a alac -compression_level 0'],
  ['alac.caf', '-c:a alac'],
  ['constant.mp3', '-metadata title=tagged', 70],
  ['variable.mp3', '-q:a 4 -ac 1 -ar 22050', 70],
  ['8k.mp3', '-ar 8000', 70],
  ['really-mp3.wav', '-f mp3 -write_id3v1 1', 70],
  ['vorbis.ogg', '-c:a libvorbis', 100],
  ['22k.ogg', '-c:a libvorbis -ac 1 -ar 22050', 100],
  ['music.opus', '', 60],
  ['speech.opus', '-ac 1 -b:a 16k -application voip', 40],
  ...[8000, 16000, 22050, 32000, 44100, 64000, 96000].map(
    (hz) => [`${hz}.m4a`, `${AAC} -ar ${hz} -cutoff ${hz / 2} -b:a ${4 * hz}`, 100],
  ),
  ['memo.m4a', `${AAC} -ac 1 -b:a 64k`, 100],
  ['intensity.m4a', `${AAC} -b:a 40k -movflags faststart`, 100],
  ['mid-side.mov', `${AAC} -aac_ms 1`, 100],
]

t.test('each form decodes as ffmpeg decodes it, and lasts as long as what was encoded', needs('ffmpeg'), async (t) => {
  encodeForms(folder, take, FORMS)
  const truthOf = decodeWithFfmpeg(FORMS.map(([name]) => name))
  for (const [name, , leastDb = EXACT_DB] of FORMS) {
    const { channels, sampleRateHz, warnings } = await readWithWarnings(join(folder, name))
    const truth = truthOf(name, channels.length)
    const worstDb = Math.min(...channels.slice(0, 2).map((samples, index) => snrDb(samples, truth[index])))
    t.ok(worstDb > leastDb, `${name}: ${worstDb.toFixed(1)} dB`)
    t.ok(Math.abs(channels[0].length / sampleRateHz - take[0].length / 48000) < 0.001, `${name}: length`)
    t.same(warnings, [], `${name}: no warning`)
  }
})

/** These differ from ffmpeg's output by design or by chance, so they are compared with what was encoded. */
const LINED_UP = [
  ['noise.m4a', '-b:a 96k'],
  ['no-edit-list.m4a', '-use_editlist 0'],
  ['fragments.mp4', '-movflags empty_moov+default_base_moof -frag_duration 300000'],
  ['raw.aac', ''],
  ['no-summary.mp3', '-write_xing 0'],
  ['native.ogg', '-c:a vorbis -strict experimental'],
]

t.test('the encoder delay is removed to the sample', needs('ffmpeg'), async (t) => {
  encodeForms(folder, take, LINED_UP)
  for (const [name] of LINED_UP) {
    const { channels: [samples], warnings } = await readWithWarnings(join(folder, name))
    const [early, late] = [snrDb(samples.subarray(1), take[0]), snrDb(samples, take[0].subarray(1))]
    t.ok(snrDb(samples, take[0]) > Math.max(10, early, late), name)
    t.ok(samples.length >= take[0].length && samples.length < take[0].length + 2400, `${name}: length`)
    t.same(warnings, [], `${name}: no warning`)
  }
})

t.test('ADPCM decodes as sox decodes it', needs('sox'), async (t) => {
  writeFileSync(join(folder, 'plain.wav'), encodeWav(take, 48000, 'int16'))
  for (const encoding of ['ima-adpcm', 'ms-adpcm']) {
    for (const channelCount of ['1', '2']) {
      const [plain, packed, unpacked] = ['plain.wav', 'packed.wav', 'unpacked.wav'].map((name) => join(folder, name))
      execFileSync('sox', [plain, '-e', encoding, '-c', channelCount, packed])
      execFileSync('sox', [packed, '-e', 'signed', '-b', '16', unpacked])
      const [ours, truth] = [await readWithWarnings(packed), await readWithWarnings(unpacked)]
      const agreementsDb = truth.channels.map((samples, index) => snrDb(ours.channels[index], samples))
      t.equal(Math.min(...agreementsDb), Infinity, encoding)
      t.same([ours.channels[0].length, ours.warnings], [take[0].length, []])
    }
  }
})

t.test('a long Vorbis stream has no seam where its runs of packets meet', needs('ffmpeg'), async (t) => {
  encodeForms(folder, take, [['long.ogg', '-af aloop=24:57600 -ac 1 -c:a libvorbis']])
  const { channels: [samples] } = await readWithWarnings(join(folder, 'long.ogg'))
  t.equal(samples.length, 25 * take[0].length)
  t.ok(snrDb(samples, decodeWithFfmpeg(['long.ogg'])('long.ogg', 1)[0]) > 100)
})

t.test('an Ogg file trimmed with no new encoding starts at the cut, and keeps its end', needs('ffmpeg'), async (t) => {
  const forms = [['whole.ogg', '-af aloop=3:57600 -c:a libvorbis'], ['whole.opus', '-af aloop=3:57600']]
  encodeForms(folder, take, forms)
  for (const [name] of forms) {
    const { channels: [whole] } = await readWithWarnings(join(folder, name))
    for (const seconds of [0.5, 1, 2.25]) {
      const cut = join(folder, `cut-${name}`)
      execFileSync('ffmpeg', ['-v', 'error', '-y', '-ss', `${seconds}`, '-i', join(folder, name), '-c', 'copy', cut])
      const { channels: [samples], warnings } = await readWithWarnings(cut)
      t.same([samples.length, warnings], [whole.length - seconds * 48000, []], `${name} from ${seconds} s`)
      // A decoder that starts in mid-stream needs a moment to settle.
      t.ok(snrDb(samples.subarray(24000), whole.subarray(seconds * 48000 + 24000)) > 40, `${name} at ${seconds} s`)
    }
  }
})

t.test('Vorbis is lined up to the sample, whichever kind of block ends its first page', needs('ffmpeg'), async (t) => {
  const forms = Array.from({ length: 16 }, (_, n) => [
    `page-${n}.ogg`, `-c:a libvorbis -page_duration ${20000 * n + 1}`,
  ])
  encodeForms(folder, take, forms)
  const truth = decodeWithFfmpeg(['page-0.ogg'])('page-0.ogg', 2)[0]
  for (const [name] of forms) {
    const { channels: [samples] } = await readWithWarnings(join(folder, name))
    t.ok(samples.length === take[0].length && snrDb(samples, truth) > 100, name)
  }
})

t.test('what sox writes to a pipe is whole, whatever length it claims', needs('sox'), async (t) => {
  for (const type of ['wav', 'aiff', 'aifc', 'flac', 'ogg']) {
    const path = join(folder, `piped.${type}`)
    const words = ['-V0', '-t', 's16', '-r', '8000', '-c', '3', '-', '-t', type, '-']
    writeFileSync(path, execFileSync('sh', ['-c', 'sox "$@" | cat', 'sh', ...words], { input: Buffer.alloc(6000, 7) }))
    const { channels, warnings } = await readWithWarnings(path)
    t.same([channels[0].length, warnings], [1000, []], type)
  }
})

/** ffmpeg writes neither of these, so they are put together from the parts of its M4A and its raw AAC. */
t.test("Apple's gapless tag, and AAC in CAF, give the span that they state", needs('ffmpeg'), async (t) => {
  encodeForms(folder, take, [['parts.m4a', `${AAC} -use_editlist 0`], ['parts.aac', AAC]])
  const [movie, raw] = ['parts.m4a', 'parts.aac'].map((name) => readFileSync(join(folder, name)))
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32()
  const box = (type, ...parts) => {
    const body = Buffer.concat(parts.map((part) => Buffer.from(part)))
    return Buffer.concat([words(8 + body.length), Buffer.from(type), body])
  }
  const text = ' 00000000 00000840 00000000 000000000000C350'
  const tag = box('----', box('name', words(0), 'iTunSMPB'), box('data', words(1, 0), text))
  const moovAt = movie.lastIndexOf('moov') - 4
  const moov = box('moov', box('udta', box('meta', words(0), box('ilst', tag))), movie.subarray(moovAt + 8))
  writeFileSync(join(folder, 'gapless.m4a'), Buffer.concat([movie.subarray(0, moovAt), moov]))

  const packets = []
  for (let at = 0; at < raw.length; at += 7 + packets.at(-1).length) {
    packets.push(raw.subarray(at + 7, at + ((raw.readUIntBE(at + 3, 3) >> 5) & 0x1fff)))
  }
  const chunk = (type, ...parts) => [Buffer.from(type), words(0, Buffer.concat(parts).length), ...parts]
  const lengths = Buffer.from(packets.flatMap(({ length }) => [128 + (length >> 7), length & 127]))
  writeFileSync(join(folder, 'aac.caf'), Buffer.concat([
    Buffer.from('caff\0\x01\0\0'),
    ...chunk('desc', Buffer.from(Float64Array.of(48000).buffer).swap64(), Buffer.from('aac '), words(0, 0, 1024, 2, 0)),
    ...chunk('kuki', movie.subarray(movie.lastIndexOf('esds') + 8).subarray(0, 64)),
    ...chunk('pakt', words(0, packets.length, 0, 50000, 2112, 0), lengths),
    ...chunk('data', words(0), ...packets),
  ]))

  for (const name of ['gapless.m4a', 'aac.caf']) {
    const { channels: [samples] } = await readWithWarnings(join(folder, name))
    t.equal(samples.length, 50000, name)
    t.ok(snrDb(samples, take[0].subarray(2112 - 1024)) > 10, name)
  }
})
