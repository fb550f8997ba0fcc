import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { unzipSync } from 'fflate'
import { parseMidi } from 'midi-file'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { decodeMono, decodeRecording } from '#src/formats/audio/recording.js'
import { encodeWav } from '#src/formats/audio/wav-encoding.js'
import { readMidiFile } from '#src/formats/midi/read.js'
import { encodeMidiScore } from '#src/formats/midi/write.js'
import { encodeProject } from '#src/formats/project.js'
import { DEMO_BPM, demoVoice } from '#src/voice/demo/phrase.js'
import { coveredByNotice, hear, press } from '#test/app-page.js'
import { axeFaults, launchChromium, overflowOf, serveApp } from '#test/browser.js'
import { needs, scatsynth, scratchFolder } from '#test/cli.js'
import { until } from '#test/http.js'
import { bandDb, differenceDb, partialDb, peakOf, rmsDb } from '#test/listen.js'
import { sampleProject } from '#test/projects.js'
import { note, scoreOf } from '#test/scores.js'
import {
  addFile,
  chooseFile,
  exported,
  hearing,
  openTakes,
  stored,
  storedNotes,
  trackNames,
  untilHeard,
} from '#test/takes-page.js'

const folder = scratchFolder()
const fileOf = (name, bytes) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(bytes) })
const notesIn = (bytes) => readMidiFile(bytes, 'file').tracks.flatMap(({ notes }) => notes)
const MARKUP = '<img src=x onerror=alert(1)>'

t.test('files in and out', needs('chromium'), async (t) => {
  const app = await serveApp()
  t.teardown(app.stop)
  const browser = await launchChromium()
  t.teardown(() => browser.close())
  const { page, troubles } = await openTakes(browser, app.url)
  const told = (text) => page.getByRole('log').getByText(text).textContent()

  await t.test('what cannot be used is named, and the project stays blank', async (t) => {
    await chooseFile(page, fileOf('notes.txt', 'Remember the milk, and to practise.'))
    t.match(await told('notes.txt'), /^notes.txt is not audio .* or a MIDI file or a project\.$/)
    await chooseFile(page, fileOf('long.wav', encodeWav([new Float32Array(602 * 8000)], 8000, 'int16')))
    t.equal(await told('long.wav'), 'long.wav is longer than 10 minutes. Cut it into parts.')
    await chooseFile(page, fileOf('long.mid', encodeMidiScore(scoreOf([note(60, 700, 701)]))))
    t.match(await told('long.mid'), /goes past 10 minutes/)
    t.same(await stored(page), [])
  })

  await t.test('a recording gives the same notes as on the command line, and its tempo', async (t) => {
    const [path, midiPath] = [join(folder, 'scat.wav'), join(folder, 'scat.mid')]
    writeFileSync(path, encodeWav([demoVoice(44100).samples], 44100))
    await addFile(page, path)
    t.equal(scatsynth(['midi', path, '-o', midiPath]).status, 0)
    const { name, bytes } = await exported(page, 'MIDI')
    const [ours, theirs] = [notesIn(bytes), notesIn(readFileSync(midiPath))]
    t.equal(name, 'scat.mid')
    t.ok(theirs.length > 15)
    t.same(
      ours.map(({ key, force }) => [key, force]),
      theirs.map(({ key, force }) => [key, force]),
    )
    const gaps = ours.flatMap((own, i) => ['startSeconds', 'endSeconds'].map((edge) => own[edge] - theirs[i][edge]))
    t.ok(Math.max(...gaps.map(Math.abs)) < 0.001, 'within a millisecond')
    t.ok(Math.abs((await page.getByRole('textbox', { name: 'Tempo' }).inputValue()) - DEMO_BPM) < 2)
  })

  await t.test('the notes are engraved, and exported as MusicXML', async (t) => {
    const { name, bytes } = await exported(page, 'MusicXML')
    const heads = String(bytes).match(/<pitch>/g).length
    t.equal(name, 'scat.musicxml')
    const path = join(folder, 'scat.musicxml')
    scatsynth(['midi', join(folder, 'scat.wav'), '-o', path, '--bpm', 'auto'])
    const written = (xml) => String(xml).match(/<note[ >].*?<\/note>/gs)
    t.same(written(bytes), written(readFileSync(path)), 'as on the command line')
    t.equal(heads - (String(bytes).match(/<tie type="stop"/g) ?? []).length, (await storedNotes(page)).length)
    await press(page, 'Notation')
    await page.locator('.paper .vf-notehead').first().waitFor()
    t.ok((await page.locator('.paper .vf-notehead').count()) >= heads)
    t.same(await axeFaults(page), [])
    await press(page, 'Notes')
  })

  await t.test('a MIDI file dropped on either screen adds its tracks, whose names stay text, and differ', async (t) => {
    const bytes = encodeMidiScore(scoreOf({ name: MARKUP, notes: [note(48, 0, 1)] }, [note(55, 1, 2)]), {
      programs: [35, 1],
    })
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer()
        transfer.items.add(new File([Uint8Array.from(bytes)], 'duet.mid'))
        return transfer
      },
      [...bytes],
    )
    await page.getByRole('application').dispatchEvent('drop', { dataTransfer })
    await until('it is added', async () => (await trackNames(page)).length > 1)
    t.same(await trackNames(page), ['scat', MARKUP, 'Part 2'])
    t.match(await storedNotes(page, 2), [{ key: 55, startSeconds: 1 }])
    const instruments = (await stored(page))[0].tracks.map(({ settings }) => settings.instrument)
    t.same(instruments.slice(1), ['bass', 'trumpet'], "a piano has no stand-in, and gets the Play screen's")
    await page.getByRole('link', { name: 'Play' }).click()
    await page.getByRole('button', { name: 'Start singing' }).dispatchEvent('drop', { dataTransfer })
    await until('it is added again', async () => (await trackNames(page)).length > 3)
    t.same((await trackNames(page)).slice(3), [`${MARKUP} (2)`, 'Part 2 (2)'])
    t.match(page.url(), /#takes$/)
  })

  await t.test('a project opens beside the others, and plays its instruments, its voice and its backing', async (t) => {
    await chooseFile(page, fileOf('song.scatsynth', await encodeProject(await sampleProject())))
    await until('it is open', async () => (await trackNames(page))[0] === 'Lead')
    t.same(
      (await stored(page)).map(({ name }) => name),
      ['Étude <1>', 'scat'],
    )
    const untilLevels = (what, areSo) => until(what, async () => areSo(await hearing(page)))
    await press(page, 'Loop')
    await press(page, 'Play')
    await untilLevels('the trumpet is over the backing', (db) => db(440) > -45 && db(1500) > -20 && db(1000) < -50)
    await press(page, 'Hear the voice')
    await untilLevels('the voice is in its place', (db) => Math.abs(db(1000) + 12) < 1 && db(440) < -55)
    await press(page, 'Hear the instrument')
    await page.getByLabel('Octave').selectOption({ label: '+1' })
    await untilHeard(page, 81)
    await press(page, 'Stop')
    await press(page, 'Undo')
  })

  await t.test('the mix is the sum of its stems, and what `render` makes of the project', async (t) => {
    await page.getByLabel('Harmony').selectOption({ label: '3rd below' })
    await page.getByLabel('Inflection').fill('0.5')
    await page.getByLabel('Level').first().fill('-6')
    const mix = await decodeRecording((await exported(page, 'Mix')).bytes, 'mix')
    const levelDb = (side, hz) => partialDb({ samples: mix.channels[side], sampleRateHz: 48000 }, 0.6, 0.95, hz)
    t.same([levelDb(0, 1500), levelDb(1, 2500)].map(Math.round), [-12, -12], 'the backing is in stereo')
    for (const key of [69, 65, 43]) t.ok(levelDb(0, keyToHz(key)) > -50, `key ${key} sounds`)

    const stems = unzipSync((await exported(page, 'Stems')).bytes)
    t.same(Object.keys(stems), ['1 Lead.wav', '2 Bass.wav', '3 Band.wav'])
    const parts = await Promise.all(Object.values(stems).map((bytes) => decodeRecording(bytes, 'stem')))
    const sum = mix.channels[0].map((_, n) => parts.reduce((total, { channels }) => total + channels[0][n], 0))
    t.ok(differenceDb(mix.channels[0], sum) < -100)

    const { name, path } = await exported(page, 'Project')
    t.equal(name, 'Étude _1_.scatsynth')
    t.equal(scatsynth(['render', path, '-o', join(folder, 'song.wav')]).status, 0)
    const rendered = await decodeRecording(readFileSync(join(folder, 'song.wav')), 'song')
    t.ok(differenceDb(mix.channels[1], rendered.channels[1]) < -60)

    const programsFor = async (label) => {
      await press(page, 'Export')
      await page.getByLabel('MIDI for').selectOption({ label })
      await press(page, 'Close')
      const events = parseMidi((await exported(page, 'MIDI')).bytes).tracks.flat()
      return events.filter(({ type }) => type === 'programChange').map(({ programNumber }) => programNumber + 1)
    }
    await page.getByLabel('Section').selectOption({ label: 'Tenor sax' })
    t.same([await programsFor('General MIDI'), await programsFor('Synthesisers')], [[57, 67, 34], []])

    await press(page, 'Mute Bass')
    t.same(
      notesIn((await exported(page, 'MIDI')).bytes).map(({ key }) => key),
      [69, 65],
      'harmony is in, and a muted track out',
    )
    await page.getByLabel('Octave').selectOption({ label: '−1' })
    await page.getByText('Heard and exported 1 octave below the piano roll.').waitFor()
    t.match(readMidiFile((await exported(page, 'MIDI')).bytes, 'song').tracks, [
      { name: 'Lead', notes: [{ key: 57 }] },
      { name: 'Lead, part 2', notes: [{ key: 53 }] },
    ], 'in the octave that is heard')
    t.match(String((await exported(page, 'MusicXML')).bytes), /<step>A<\/step>\s*<octave>3</)
  })

  await t.test('drums are named, played, added to and exported', async (t) => {
    await press(page, 'Projects')
    await press(page, 'New project')
    await until('it is blank', async () => (await trackNames(page)).length === 0)
    await addFile(page, fileOf('beat.mid', encodeMidiScore(scoreOf({ isDrums: true, notes: [note(36, 0, 0.1)] }))))
    for (const key of ['ArrowRight', 'n', 'ArrowUp', 'ArrowUp', 'l']) await page.keyboard.press(key)
    t.match(await page.locator('.note-tools [role=status]').textContent(), /^Snare, bar 1 beat 1.5,/)
    const loudness = async () => peakOf((await hear(page)).samples)
    await until('the snare has died away', async () => (await loudness()) < 1e-3)
    await press(page, 'Play')
    t.ok(await until('they sound', async () => (await loudness()) > 0.03))
    await press(page, 'Stop')
    const { tracks } = readMidiFile((await exported(page, 'MIDI')).bytes, 'beat')
    t.match(tracks, [{ isDrums: true, notes: [{ key: 36 }, { key: 38, startSeconds: 0.25 }] }])
    const mix = await decodeMono((await exported(page, 'Mix')).bytes, 'mix')
    t.ok(rmsDb(mix, 0, 0.05) > -40, 'the kick')
    t.ok(bandDb(mix, 0.25, 0.3, 3000, 8000) > bandDb(mix, 0.19, 0.24, 3000, 8000) + 20, 'the snare')
  })

  await t.test('it fits a laptop, a tablet and a phone, and a screen reader can use it', async (t) => {
    t.same(await coveredByNotice(page), [])
    for (const [width, height] of [[1366, 768], [820, 1180], [360, 740]]) {
      await page.setViewportSize({ width, height })
      t.same(await overflowOf(page), { across: 0, down: 0 }, `${width} wide`)
      t.same(await axeFaults(page), [])
    }
    for (const name of ['Tracks', 'Song', 'Export', 'Projects', 'Keys and gestures']) {
      await press(page, name)
      t.same(await axeFaults(page), [], name)
      await page.keyboard.press('Escape')
    }
  })
  t.same(troubles, [])
})
