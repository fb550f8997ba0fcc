import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import t from 'tap'
import { readMidiFile } from '#src/formats/midi/read.js'
import { readSound, renderMidi, writeSound } from '#src/index.js'
import { GROOVE, KEYS, beatbox, lessonOf, repeated } from '#test/beatbox.js'
import { ROOT, scatsynth, scratchFolder } from '#test/cli.js'
import { peakOf } from '#test/listen.js'

const KIT = join(ROOT, 'test', 'drums', 'version-1.json')
const scratch = scratchFolder()
const [groove, made] = [join(scratch, 'groove.wav'), join(scratch, 'made.json')]
await writeSound(groove, beatbox(GROOVE))

/** Each file is `[sound, count, rate]`. */
async function folderOf(files) {
  const folder = scratchFolder()
  for (const [seed, [file, [sound, count, sampleRateHz = 16000]]] of Object.entries(files).entries()) {
    mkdirSync(dirname(join(folder, file)), { recursive: true })
    await writeSound(join(folder, file), beatbox(repeated(sound, count, 0), { sampleRateHz, seed }))
  }
  return folder
}

function drumsOf(kit, ...flags) {
  const output = join(scratch, 'groove.mid')
  const { stderr } = scatsynth(['midi', groove, '--kit', kit, '-o', output, ...flags])
  const bytes = readFileSync(output)
  return { stderr, bytes, tracks: readMidiFile(bytes, output).tracks }
}

t.test('a kit is learnt from files as people name and cut them, and turns a take into channel 10', async (t) => {
  const singles = Object.fromEntries([1, 2, 3, 4, 5, 6].map((n) => [`Snare/0${n}.wav`, ['snare', 1]]))
  const folder = await folderOf({
    'Bass Drum.WAV': ['kick', 10, 44100], 'hi-hat 1.wav': ['hihat', 4], 'hi-hat 2.wav': ['hihat', 4],
    'OpenHat.wav': ['hihat-open', 10], ...singles,
  })
  for (const junk of ['._Bass Drum.WAV', 'notes.txt', 'OpenHat.wav.asd']) writeFileSync(join(folder, junk), 'junk')
  const { status, stderr } = scatsynth(['kit', 'learn', folder, '-o', made])
  t.equal(status, 0)
  t.match(stderr, /Bass Drum +key 36 +10 ex.*\nSnare +key 38 +6 ex.*\nhi-hat 1 +key 42 +8 ex.*\nOpenHat +key 46 +10 ex/)
  t.equal(JSON.parse(readFileSync(made, 'utf8')).formatVersion, 1)
  const { tracks, stderr: told } = drumsOf(made)
  t.match(tracks, { length: 1, 0: { isDrums: true } })
  t.same(tracks[0].notes.map(({ key }) => key), GROOVE.map(([, name]) => KEYS[name]))
  t.match(told, /11 hits/)
})

t.test('a kit is learnt by prompts', async (t) => {
  const lesson = join(scratch, 'lesson.wav')
  await writeSound(lesson, lessonOf(['kick', 'snare'], { sampleRateHz: 16000 }))
  const learn = (sounds) => scatsynth(['kit', 'learn', '--input', lesson, '--sounds', sounds, '-o', made]).stderr
  t.match(learn('kick, clap'), /1 of 2: Make your kick 10 times[^]*2 of 2: Make your clap[^]*clap +key 39 +10 examples/)
  t.match(learn('kick,snare,ride'), /Too few examples were heard of ride \(0\)/)
})

t.test('what can make no kit is refused in a line that names it, and nothing is written', async (t) => {
  const output = join(scratch, 'refused.json')
  const refusals = [
    [await folderOf({ 'kick.wav': ['kick', 6], 'snare.wav': ['snare', 3] }), /Too few examples .* of snare \(3\)/],
    [await folderOf({ 'kazoo.wav': ['kick', 1] }), /"kazoo" is not the name of a drum/],
    [scratchFolder(), /has no recordings/],
    [groove, /groove.wav is a file/],
  ]
  for (const [folder, message] of refusals) {
    const stderr = new RegExp(`^.*${message.source}.*\n$`)
    t.match(scatsynth(['kit', 'learn', folder, '-o', output]), { status: 1, stderr })
  }
  t.notOk(existsSync(output))
  t.match(scatsynth(['kit', 'learn', scratch, '-o', groove]).stderr, /does not load as a kit, so it is not replaced/)
  writeFileSync(output, readFileSync(KIT, 'utf8').replace('"formatVersion": 1', '"formatVersion": 2'))
  t.match(scatsynth(['midi', groove, '--kit', output, '-o', '-']).stderr, /format version 2, from a newer scatsynth/)
  t.match(scatsynth(['midi', groove, '--kit', '', '-o', '-']).stderr, /--kit is empty/)
  t.match(scatsynth(['kit', 'learn', '-o', '--sounds']).stderr, /-o is followed by --sounds/)
})

t.test('hits go to a grid, and sound alike from the take and from its MIDI file', async (t) => {
  const gridded = drumsOf(KIT, '--bpm', 100, '--grid', '1/16', '--downbeat', 0.52).tracks[0].notes
  t.equal(gridded.length, 11)
  t.ok(gridded.every(({ startSeconds }, n) => Math.abs(startSeconds - GROOVE[n][0] - 0.02) < 0.002))

  const { bytes } = drumsOf(KIT)
  const sounds = [await renderMidi(bytes)]
  for (const input of [[groove, '--kit', KIT], [join(scratch, 'groove.mid')]]) {
    t.match(scatsynth(['render', ...input, '-o', join(scratch, 'out.wav')]), { status: 0, stderr: /^$/ })
    sounds.push(await readSound(join(scratch, 'out.wav')))
  }
  for (const sound of sounds) {
    t.ok(Math.abs(sound.samples.findIndex((sample) => Math.abs(sample) > 0.001) / 48000 - 0.5) < 0.004)
    t.ok(peakOf(sound.samples) > 0.3 && Math.abs(peakOf(sound.samples) - peakOf(sounds[0].samples)) < 0.02)
  }
})
