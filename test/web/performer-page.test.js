import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { userFolder } from '#src/node/files/home.js'
import { servePerformerPage } from '#src/node/performer/serve.js'
import { launchChromium, openPage, overflowOf, paintedHeight, startServing, unnamedControls } from '#test/browser.js'
import { needs } from '#test/cli.js'
import { until } from '#test/http.js'
import { madeUpStage } from '#test/made-up-stage.js'
import { MARKUP, buildInstrument, writeSinging } from '#test/page-fixtures.js'

const levelOf = async (page, name) => Number(await page.getByRole('meter', { name }).getAttribute('aria-valuenow'))
const shows = (page, selector, hasText) => page.locator(selector, { hasText }).waitFor()

t.test('the page of a running play', needs('chromium'), async (t) => {
  const { folder, database } = await buildInstrument()
  const note = { startSeconds: 0.3, endSeconds: 5, pitchHz: keyToHz(57.3), levelDb: -20, vowel: 'a' }
  const voice = await writeSinging(join(folder, 'voice.wav'), [note], { noiseDb: -70 })
  mkdirSync(userFolder('presets'), { recursive: true })
  const preset = { formatVersion: 1, settings: { instrument: 'trumpet', room: 0.37 } }
  writeFileSync(join(userFolder('presets'), `${MARKUP}.json`), JSON.stringify(preset))

  const play = await startServing(['play', '--input', voice, '--loop', '--output', 'none', '--ui', '-i', database])
  t.teardown(play.stop)
  const browser = await launchChromium()
  t.teardown(() => browser.close())
  const { page, troubles } = await openPage(browser, play.url)
  const field = (label) => page.getByLabel(label, { exact: true })

  await t.test('shows the note, its cents, its vowel and its level as they were sung', async (t) => {
    await page.getByRole('img', { name: /^A3, (29|30|31) cents sharp$/ }).waitFor()
    await page.getByRole('img', { name: 'Nearest vowel: ah' }).waitFor()
    await until('the input is at -20 dB', async () => Math.abs((await levelOf(page, 'Input level')) + 20) <= 1)
    await until('the instrument sounds', async () => (await levelOf(page, 'Output level')) > -40)
    t.match(await page.textContent('#delay'), /^[1-9]\d* ms$/)
  })

  await t.test('shows names as text', async (t) => {
    await shows(page, '#template-source', `low ${MARKUP}.wav`)
    t.equal(await page.locator('#instrument').inputValue(), database)
    t.equal(await page.locator('.injected').count(), 0)
  })

  await t.test('draws the instrument on the voice, and a semitone above once it snaps there', async (t) => {
    const pixelsAbove = async () =>
      (await paintedHeight(page, '#trace', '--voice')) - (await paintedHeight(page, '#trace', '--instrument'))
    await until('the lines meet', async () => Math.abs(await pixelsAbove()) < 2)
    await page.getByRole('combobox', { name: 'Chord', exact: true }).selectOption('B♭')
    // From 30 cents over A to B♭ is 0.7 of a lane, which is about 22 pixels high.
    t.ok(await until('the lines part', async () => Math.abs((await pixelsAbove()) - 15.7) < 3))
    await field('Chord quality').selectOption('m7')
  })

  await t.test('mutes the engine from the keyboard, even from within a menu', async (t) => {
    await field('Scale').focus()
    await page.keyboard.press('m')
    await shows(page, '#banner', 'Muted')
    await until('the output is silent', async () => (await levelOf(page, 'Output level')) === -80)
    t.equal(await field('Scale').inputValue(), 'Off')
    await page.keyboard.press('m')
    await page.keyboard.press('b')
    await shows(page, '#banner', 'Bypass')
    await page.keyboard.press('b')
    await until('the instrument is back', async () => (await levelOf(page, 'Output level')) > -40)
  })

  await t.test('draws the gate where it is set', async (t) => {
    await field('Gate').fill('-10')
    const share = async () => {
      const [meter, mark] = await Promise.all(
        ['#input-meter', '#gate-mark'].map((id) => page.locator(id).boundingBox()),
      )
      return (mark.y - meter.y) / meter.height
    }
    await until('the mark is 10 dB down a scale of 80', async () => Math.abs((await share()) - 10 / 80) < 0.01)
    await page.getByRole('button', { name: 'Gate: Auto' }).click()
    t.ok(await until('it is under the voice again', async () => (await share()) > 20 / 80))
  })

  await t.test('saves what the controls set as a preset, and loads one', async (t) => {
    await field('Morph').focus()
    for (let presses = 0; presses < 5; presses++) await page.keyboard.press('ArrowRight')
    await page.locator('#instrument').selectOption('bass')
    const choices = {
      'Octave': '+1',
      'Key': 'E♭',
      'Scale': 'Dorian',
      'Morph method': 'LSF',
      'Unvoiced': 'Pass',
      'MIDI profile': 'MPE',
    }
    for (const [name, option] of Object.entries(choices))
      await page.getByRole('combobox', { name, exact: true }).selectOption(option)
    await field('Frets').check()
    await field('Volume').fill('-6')
    await shows(page, '#instrument-legend', 'octave +1')

    await page.getByRole('button', { name: 'Save as a preset' }).click()
    await field('Name of the preset').fill('../outside')
    await page.keyboard.press('Enter')
    await shows(page, '#save-failure', 'cannot name a preset')
    await field('Name of the preset').fill('FUNK-bass')
    await shows(page, '#save-confirm', 'Replace')
    await field('Name of the preset').fill('')
    await page.keyboard.type('my bop\n')
    await shows(page, '#notices', 'Saved the preset "my bop"')
    t.same(JSON.parse(readFileSync(join(userFolder('presets'), 'my bop.json'), 'utf8')).settings, {
      instrument: 'bass',
      octave: 1,
      key: 'Eb',
      scale: 'dorian',
      chord: 'Bbm7',
      morph: 0.05,
      morphMethod: 'lsf',
      unvoiced: 'pass',
      frets: true,
      volumeDb: -6,
      midiProfile: 'mpe',
    })
    t.equal(await page.textContent('#banner-title'), '', 'typing the name pressed neither Mute nor Bypass')

    await page.locator('#preset').selectOption(MARKUP)
    await until('the controls follow', async () => (await field('Room').inputValue()) === '0.37')
    t.equal(await page.locator('#instrument').inputValue(), 'trumpet')
  })

  await t.test('names every control, and fits a laptop and a tablet', async (t) => {
    for (const [width, height] of [
      [1366, 768],
      [1280, 640],
      [1024, 768],
      [820, 1180],
    ]) {
      await page.setViewportSize({ width, height })
      t.same(await overflowOf(page), { across: 0, down: 0 }, `${width} by ${height}`)
    }
    await page.getByRole('button', { name: 'MIDI learn and more' }).click()
    t.same(await unnamedControls(page), [])
    t.same(troubles, [])
  })

  await t.test('says so when play ends, and does not keep it from ending', async (t) => {
    t.equal(await play.stop(), 0)
    await shows(page, '#banner', 'Not connected')
  })

  await t.test('finds the next play on that port, and stops its recording', async (t) => {
    const takes = join(folder, 'takes')
    const next = await startServing([
      'play',
      '--input',
      voice,
      '--loop',
      '--output',
      'none',
      '--ui',
      '--port',
      new URL(play.url).port,
      '--record',
      takes,
    ])
    t.teardown(next.stop)
    await page.getByRole('button', { name: 'Record', pressed: true }).waitFor()
    await page.keyboard.press('r')
    await page.getByRole('button', { name: 'Record', pressed: false }).waitFor()
    await page.keyboard.press('r')
    t.ok(await until('there is a second take', () => readdirSync(takes).length === 2))
  })

  await t.test('shows faults and controllers, which a made-up stage can have at will', async (t) => {
    const stage = madeUpStage()
    const { url, close } = await servePerformerPage(stage)
    t.teardown(close)
    await page.goto(url)
    await shows(page, '#delay', '10 ms')
    Object.assign(stage.shown, { running: false, dropouts: 3, controllers: { learning: null, mapped: { morph: 1 } } })
    stage.events.emit('notice', `Lost ${MARKUP}`)
    await shows(page, '#notices', `Lost ${MARKUP}`)
    await shows(page, '#banner', 'No audio device')
    await shows(page, '#dropouts.alarming', '3')

    const reading = {
      pitchHz: 0,
      soundingHz: 0,
      inputDb: -3,
      gateDb: -50,
      outputDb: -20,
      f1Hz: 0,
      f2Hz: 0,
      outputClipped: false,
    }
    stage.events.emit('reading', { ...reading, timeSeconds: 1, inputClipped: true })
    await page.locator('#input-clip.lit').waitFor()
    t.equal(await page.locator('#output-clip.lit').count(), 0)
    stage.events.emit('reading', { ...reading, timeSeconds: 5, inputClipped: false })
    await page.locator('#input-clip:not(.lit)').waitFor()

    await page.getByRole('button', { name: 'MIDI learn and more' }).click()
    await shows(page, '#learn-status', 'Morph: CC 1')
    await field('Setting to control').selectOption('Room')
    await page.getByRole('button', { name: 'Learn', exact: true }).click()
    await until('it learns', () => stage.calls.length === 1)
    await page.keyboard.press('p')
    await until('it panics', () => stage.calls.length === 2)
    t.same(stage.calls, [['learn', 'room'], ['panic']])
    t.equal(await page.locator('.injected').count(), 0)
  })
})
