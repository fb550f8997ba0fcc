import { readFileSync } from 'node:fs'
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate'
import t from 'tap'
import { encodeWav } from '#src/formats/audio/wav-encoding.js'
import { AudioReader } from '#src/formats/project-audio.js'
import { isProjectFile } from '#src/formats/project-signature.js'
import { ProjectSound, loadInstrumentsOf } from '#src/formats/project-sound.js'
import { decodeProject, encodeProject, storeAudio } from '#src/formats/project.js'
import { loadInstrument } from '#src/node/database/load.js'
import { differenceDb, peakOf } from '#test/listen.js'
import { sampleProject, sine } from '#test/projects.js'

const project = await sampleProject()
const bytes = await encodeProject(project)
const withFiles = (change) => zipSync(change(unzipSync(bytes)))
const withJson = (change) => withFiles((files) => {
  const json = JSON.parse(strFromU8(files['project.json']))
  change(json)
  return { ...files, 'project.json': strToU8(JSON.stringify(json)) }
})
const refusal = (file) => decodeProject(file, 'song.scatsynth').then(() => 'opened', ({ message }) => message)

/** With each Blob as its bytes. */
async function contentsOf({ tracks, backing, ...song }) {
  const clip = async ({ audio, pitch, ...rest }) =>
    ({ ...rest, keys: pitch?.keys.join(), wav: Buffer.from(await audio.wav.arrayBuffer()).toString('base64') })
  const voices = await Promise.all(tracks.map(({ voice }) => voice && clip(voice)))
  return { song, tracks: tracks.map((track, i) => ({ ...track, voice: voices[i] })), backing: await clip(backing) }
}

t.test('a project comes back whole, and is known by its content', async (t) => {
  t.same(await contentsOf(await decodeProject(bytes, 'song')), await contentsOf(project))
  t.same([bytes, encodeWav([sine(440, 0.1, 8000)], 8000), new Uint8Array()].map(isProjectFile), [true, false, false])
  t.same(Object.keys(unzipSync(bytes)), ['project.json', 'voice-1.wav', 'backing.wav'])
})

// The app exported this file, from the start of the demo voice. Every later release must open it: never write it again.
t.test('a file of format version 1 opens whole', async (t) => {
  const file = readFileSync(new URL('version-1.scatsynth', import.meta.url))
  const opened = await decodeProject(file, 'song')
  t.match(opened, {
    name: 'Étude <1>',
    keySignature: { sharps: -2, mode: 'minor' },
    tracks: [
      {
        notes: [55, 58, 60, 61, 62, 65, 67].map((key) => ({ key })),
        settings: { harmony: '-3', section: 'flute' },
        voice: { audio: { frameCount: 56800, sampleRateHz: 16000 } },
      },
      { settings: { instrument: 'bass' }, levelDb: -6 },
      { isDrums: true, notes: [{ key: 36 }, { key: 38 }] },
    ],
    backing: { name: 'Tones', audio: { channelCount: 2 } },
  })
  const [before, after] = [file, await encodeProject(opened)].map((archive) => unzipSync(archive))
  const [stored, kept] = [before, after].map((files) => JSON.parse(strFromU8(files['project.json'])))
  t.has(kept, { ...stored, formatVersion: kept.formatVersion }, 'every curve and setting is kept')
  t.ok(Buffer.from(before['voice-1.wav']).equals(after['voice-1.wav']))
})

t.test('a track plays on undisturbed when the one before it is removed', async (t) => {
  const instruments = await loadInstrumentsOf(project, { loadInstrument })
  const alone = { ...project, tracks: project.tracks.slice(1) }
  const [edited, unedited] = await Promise.all([project, alone].map(async (first) => {
    const sound = new ProjectSound(48000)
    sound.setProject(first, instruments)
    await sound.read(0, 30000)
    sound.setProject({ ...alone, backing: undefined }, instruments)
    return (await sound.read(30000, 4800))[0]
  }))
  t.ok(differenceDb(unedited, edited) < -100)
})

t.test('a project that was unzipped, and zipped again as a folder, opens', async (t) => {
  const again = withFiles((files) => ({ __MACOSX: { song: { '._project.json': strToU8('?') } }, song: files }))
  t.same(await contentsOf(await decodeProject(again, 'song')), await contentsOf(project))
})

t.test('what is wrong with a file is named', async (t) => {
  t.match(await refusal(bytes.subarray(0, bytes.length / 2)), /^song.scatsynth is damaged or cut short/)
  t.match(await refusal(zipSync({ 'notes.txt': strToU8('hello') })), /is a zip archive, but no project/)
  t.match(await refusal(withFiles((files) => ({ 'project.json': files['project.json'] }))), /lacks its voice-1.wav/)
  t.match(await refusal(withFiles((files) => ({ ...files, 'backing.wav': strToU8('text') }))), /^backing.wav in song/)
  t.match(await refusal(withJson((json) => (json.formatVersion = 2))), /version 2, from a newer scatsynth/)
  t.match(await refusal(withJson((json) => (json.tracks[0].notes[0].key = 200))), /"tracks\[0\].notes\[0\].key"/)
  t.match(await refusal(withJson((json) => json.tracks[1].notes.reverse())), /in the order of their starts/)
  t.match(await refusal(withJson((json) => (json.tracks[0].notes[0].endSeconds = 602))), /goes past 10 minutes/)
  t.match(await refusal(withJson((json) => (json.tracks = Array(17).fill(json.tracks[1])))), /goes past 16 tracks/)
})

t.test('audio past the length limit is refused', async (t) => {
  const long = encodeWav([new Float32Array(602 * 8000)], 8000, 'int16')
  await t.rejects(storeAudio(long, 'long.wav'), /^long.wav is longer than 10 minutes/)
})

t.test('stored audio is read from any time, at any rate', async (t) => {
  const audio = await storeAudio(encodeWav([sine(440, 1.5, 96000)], 96000), 'tone.wav')
  t.match(audio, { sampleRateHz: 48000, frameCount: 72000 })
  t.equal(audio.peaks[100].toFixed(2), '0.25')
  const reader = new AudioReader(audio, 44100, -0.5)
  const [[before], [during], [after]] = [await reader.read(22050), await reader.read(66150), await reader.read(999)]
  t.equal(peakOf(before.subarray(0, -200)) + peakOf(after.subarray(200)), 0)
  t.ok(differenceDb(sine(440, 1.5, 44100).subarray(200, -200), during.subarray(200, -200)) < -70)
})
