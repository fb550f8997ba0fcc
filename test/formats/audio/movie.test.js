import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { decodeRecording } from '#src/formats/audio/recording.js'
import { encodeForms, readWithWarnings, snrDb, stereoTake } from '#test/audio.js'
import { needs, scratchFolder } from '#test/cli.js'

const take = stereoTake()
const folder = scratchFolder()
const pathOf = (name) => join(folder, name)
const FRAGMENTS = '-movflags frag_keyframe+empty_moov'

/** Where the take starts in the samples, searching this far around where it should. */
function startOf(samples, expected, reach = 150) {
  const part = take[0].subarray(9600, 19200)
  const near = samples.subarray(9600 + expected - reach)
  const fits = Array.from({ length: 2 * reach + 1 }, (_, n) => snrDb(near.subarray(n), part))
  const bestDb = Math.max(...fits)
  return { errorFrames: fits.indexOf(bestDb) - reach, bestDb }
}

/** Name, ffmpeg's flags, and how closely the sound is the one that was encoded. */
const FORMS = [
  ['browser.webm', '-c:a libopus -live 1'], ['opus.webm', '-c:a libopus'], ['vorbis.webm', '-c:a libvorbis'],
  ['browser.mp4', `-c:a libopus ${FRAGMENTS}`], ['opus.mp4', '-c:a libopus'], ['mp3.mp4', '-c:a libmp3lame'],
  ['mp3.mov', '-c:a libmp3lame'], ['aac.mkv', '-c:a aac'], ['mp3.mkv', '-c:a libmp3lame'],
  ['flac.mp4', '-c:a flac -strict -2', 100], ['flac.mkv', '-c:a flac', 100], ['alac.mov', '-c:a alac', 100],
  ...['s16le.mov', 's16be.mov', 's24le.mov', 's24be.mov', 's32le.mov', 'f64be.mov', 's16be.mkv', 'f32le.mkv']
    .map((name) => [name, `-c:a pcm_${name.slice(0, -4)}`, 60]),
  ['u8.mov', '-c:a pcm_u8'], ['mulaw.mov', '-c:a pcm_mulaw'],
]

t.test('what browsers and cameras save is read, lined up to the sample', needs('ffmpeg'), async (t) => {
  encodeForms(folder, take, FORMS)
  for (const [name, , leastDb = 10] of FORMS) {
    const { channels, warnings } = await readWithWarnings(pathOf(name))
    const { errorFrames, bestDb } = startOf(channels[0], 0)
    t.same([errorFrames, warnings, channels.length], [0, [], 2], name)
    t.ok(bestDb > leastDb && snrDb(channels[1], take[1]) > leastDb - 3, `${name}: ${bestDb.toFixed(1)} dB`)
    t.ok(channels[0].length >= take[0].length && channels[0].length < take[0].length + 2400, `${name}: length`)
  }
})

t.test('sound that starts after the picture keeps its place', needs('ffmpeg'), async (t) => {
  const forms = [
    ['mp4', '-c:a aac'], ['mov', '-c:a pcm_s16le'], ['mkv', '-c:a aac'], ['flac.mkv', '-c:a flac'],
    ['opus.mkv', '-c:a libopus'], ['vorbis.mkv', '-c:a libvorbis'], ['fragments.mp4', `-c:a aac ${FRAGMENTS}`],
    ['no-edits.mp4', '-c:a aac -use_editlist 0'],
  ]
  for (const seconds of [0, 0.5]) {
    execFileSync('ffmpeg', [
      '-v', 'error', '-y', '-f', 'lavfi', '-i', 'color=s=16x16:d=2',
      '-itsoffset', `${seconds}`, '-i', pathOf('source.wav'),
      ...forms.flatMap(([ending, flags]) => [...`-c:v mpeg4 -bf 2 ${flags}`.split(' '), pathOf(`video.${ending}`)]),
    ])
    for (const [ending] of forms) {
      const { channels: [samples], warnings } = await readWithWarnings(pathOf(`video.${ending}`))
      const { errorFrames, bestDb } = startOf(samples, 48000 * seconds, 500)
      // ffmpeg 5 takes the delay of late Opus off its times, and also states it.
      t.ok(Math.abs(errorFrames) <= (ending === 'opus.mkv' ? 360 : 48) && bestDb > 10, `${ending}: ${errorFrames} off`)
      t.same(warnings, [])
    }
  }
})

t.test('the default sound track is taken, unless it cannot be read', needs('ffmpeg'), async (t) => {
  const second = '-map 0 -map 0 -c:a alac -disposition:a:0 0 -disposition:a:1 default'
  encodeForms(folder, take, [
    ['second.mp4', `${second} -filter:a:0 volume=0`], ['second.mkv', `${second} -c:a flac -filter:a:0 volume=0`],
    ['dolby.mp4', `${second} -c:a:1 ac3`], ['only-dolby.mp4', '-c:a ac3'],
  ])
  for (const name of ['second.mp4', 'second.mkv', 'dolby.mp4']) {
    const { channels: [samples], warnings } = await readWithWarnings(pathOf(name))
    t.ok(snrDb(samples, take[0]) > 100, name)
    t.equal(warnings.length, name === 'dolby.mp4' ? 1 : 0)
  }
  await t.rejects(readWithWarnings(pathOf('only-dolby.mp4')), /only-dolby\.mp4 holds audio in the "ac3" encoding/)
})

t.test('an MP3 frame that the index cuts short is damage, and no endless wait', needs('ffmpeg'), async (t) => {
  const bytes = readFileSync(pathOf('mp3.mp4'))
  const sizesAt = bytes.lastIndexOf('stsz') + 8
  // All of the frames are given one length, which is too short.
  bytes.writeUInt32BE(257, sizesAt)
  await t.rejects(decodeRecording(bytes, 'short'), /^short holds no audio/)
})

t.test('bad Opus packets give one warning, and print nothing', needs('ffmpeg'), async (t) => {
  const printed = t.capture(console, 'error'), warnings = []
  const bytes = readFileSync(pathOf('opus.mp4')).fill(255, 3000, 5000)
  const { channels: [samples] } = await decodeRecording(bytes, 'take', { onWarning: (line) => warnings.push(line) })
  t.same([printed(), warnings.length], [[], 1])
  t.ok(snrDb(samples.subarray(43200), take[0].subarray(43200)) > 10, 'and the rest is in time')
})

t.test('bytes and a Blob give what the file gives', needs('ffmpeg'), async (t) => {
  for (const name of ['source.wav', 'browser.webm', 'mp3.mp4']) {
    const { channels: [truth] } = await readWithWarnings(pathOf(name))
    for (const input of [readFileSync(pathOf(name)), new Blob([readFileSync(pathOf(name))])]) {
      const { channels: [samples] } = await decodeRecording(input, name)
      t.same([samples.length, snrDb(samples, truth)], [truth.length, Infinity], name)
    }
  }
  await t.rejects(decodeRecording(new Blob(['words']), 'notes.txt'), /^notes\.txt is not audio/)
})
