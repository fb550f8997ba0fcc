import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { DEFAULT_SETTINGS } from '#src/engine/settings.js'
import { userFolder } from '#src/node/files/home.js'
import { CONTROLS } from '#src/stage/controls.js'
import { untilClock } from '#test/app-page.js'
import { axeFaults, launchChromium, openPage, overflowOf, paintedHeight, startServing } from '#test/browser.js'
import { needs } from '#test/cli.js'
import { until } from '#test/http.js'
import { MARKUP, buildInstrument, writeSinging } from '#test/page-fixtures.js'

const presetPath = (name) => join(userFolder('presets'), `${name}.json`)

/** Keeps the label that the pitch lanes last painted in the voice's colour. */
function litLane() {
  const { fillText } = CanvasRenderingContext2D.prototype
  CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
    const isLit = this.fillStyle === getComputedStyle(this.canvas).getPropertyValue('--voice')
    if (isLit && this.canvas.closest('.pitch')) window.litLane = text
    fillText.call(this, text, ...place)
  }
}

/** The focused control, or the banner, if anything else lies over its middle. */
function coveredParts() {
  return [document.activeElement, document.querySelector('.banner p')].filter((part) => {
    const { x, y, width, height } = part.getBoundingClientRect()
    const above = document.elementFromPoint(x + width / 2, y + height / 2)
    return part !== document.body && !part.contains(above)
  }).map((part) => part.outerHTML)
}

t.test('the page of a running play', needs('chromium'), async (t) => {
  const { folder, database } = await buildInstrument()
  const note = { startSeconds: 0.3, endSeconds: 5, pitchHz: keyToHz(57.3), levelDb: -20, vowel: 'a' }
  const voice = await writeSinging(join(folder, 'voice.wav'), [note], { noiseDb: -70 })
  mkdirSync(userFolder('presets'), { recursive: true })
  writeFileSync(presetPath(MARKUP), JSON.stringify({ settings: { instrument: 'trumpet', room: 0.37 } }))

  const command = ['play', '--input', voice, '--loop', '--output', 'none', '--ui']
  const [play, browser] = await Promise.all([startServing([...command, '-i', database]), launchChromium()])
  t.teardown(() => Promise.all([play.stop(), browser.close()]))
  const { page, troubles } = await openPage(browser, play.url, { standIns: [litLane] })
  const field = (label) => page.getByLabel(label, { exact: true })
  const button = (name, more) => page.getByRole('button', { name, exact: true, ...more })
  const chosen = (label) => field(label).locator(':checked').textContent()
  const shows = (selector, hasText) => page.locator(selector, { hasText }).waitFor()
  const openTab = (name) => page.getByRole('tab', { name }).click()
  const levelOf = async (name) => Number(await page.getByRole('meter', { name }).getAttribute('aria-valuenow'))

  await t.test('shows the note, its cents, its vowel and its level as they were sung', async (t) => {
    await page.getByRole('img', { name: /^A3, (29|30|31) cents sharp$/ }).waitFor()
    await until('the lanes name the same note', () => page.evaluate(() => window.litLane === 'A3'))
    await page.getByRole('img', { name: 'Nearest vowel: ah' }).waitFor()
    await until('the input is at -20 dB', async () => Math.abs((await levelOf('Input level')) + 20) <= 1)
    await until('the instrument sounds', async () => (await levelOf('Output level')) > -40)
    await shows('.template', 'A3')
    await shows('.banner', 'No output')
    t.match(await page.textContent('#delay'), /^[1-9]\d* ms$/)
    t.equal(await chosen('Instrument'), database)
  })

  await t.test('draws the instrument on the voice, and higher once it snaps up', async (t) => {
    const heightOf = (colour) => paintedHeight(page, '.pitch canvas', colour)
    const pixelsAbove = async () => (await heightOf('--voice')) - (await heightOf('--instrument'))
    await until('the lines meet', async () => Math.abs(await pixelsAbove()) < 2)
    await field('Chord').selectOption('B♭')
    // From 30 cents over A to B♭ is 0.7 of a lane, which is about 21 pixels high.
    t.ok(await until('the lines part', async () => Math.abs((await pixelsAbove()) - 14.3) < 3))
    await field('Chord quality').selectOption('m7')
  })

  await t.test('has stage keys, which a focused menu keeps for itself', async (t) => {
    await field('Scale').focus()
    await page.keyboard.press('m')
    await until('the menu takes the letter', async () => (await chosen('Scale')) === 'Major')
    t.equal(await button('Mute').getAttribute('aria-pressed'), 'false')
    await field('Morph').focus()
    await page.keyboard.press('m')
    await shows('.banner', 'Muted')
    await until('the output is silent', async () => (await levelOf('Output level')) === -80)
    for (const key of 'mb') await page.keyboard.press(key)
    await shows('.banner', 'Bypass')
    await page.keyboard.press('b')
    await until('the instrument is back', async () => (await levelOf('Output level')) > -40)
    await field('Volume').fill('-60')
    await shows('.banner', 'Volume down')
    await field('Volume').fill('0')
    await shows('.banner', 'No output')
    // The next note ends this banner, and may come before it is seen.
    await until('a panic is explained', async () => {
      await page.keyboard.press('p')
      return page.locator('.banner', { hasText: 'Panic' }).isVisible()
    })
    await shows('.banner', 'No output')
  })

  await t.test('draws the gate where it is set, and blames it for silence', async (t) => {
    await field('Gate').fill('-10')
    const share = async () => {
      const [meter, mark] = await Promise.all(['.input .meter', '.gate'].map((at) => page.locator(at).boundingBox()))
      return (mark.y - meter.y) / meter.height
    }
    await until('the mark is 10 dB down a scale of 80', async () => Math.abs((await share()) - 10 / 80) < 0.01)
    await shows('.banner', 'The gate is above your voice')
    await button('Gate: Auto').click()
    t.ok(await until('it is under the voice again', async () => (await share()) > 20 / 80))
  })

  await t.test("has a field for every setting, and a slider on Auto stands at the instrument's value", async (t) => {
    const labels = ['Mute', 'Bypass']
    for (const tab of await page.getByRole('tab').allTextContents()) {
      await openTab(tab)
      labels.push(...(await page.locator('.field > label').allTextContents()))
      t.notMatch(await page.locator('.desk').innerHTML(), /[ (]--[a-z]+[ ,.)"]/, 'nothing speaks of flags')
      t.same(await axeFaults(page, tab === 'Sound' ? 'html' : '.desk'), [], tab)
    }
    t.same(CONTROLS.map(({ title }) => title).filter((title) => !labels.includes(title)), [])
    await openTab('Feel')
    t.same([await field('Growl').inputValue(), await field('Breath').inputValue()], ['0.3', '0.4'])
    await openTab('Sound')
  })

  await t.test('saves what the controls set as a preset', async (t) => {
    await field('Morph').focus()
    for (let presses = 0; presses < 5; presses++) await page.keyboard.press('ArrowRight')
    const choices = { 'Instrument': 'Bass', 'Octave': '+1', 'Key': 'E♭', 'Scale': 'Dorian', 'Morph method': 'LSF' }
    for (const [name, option] of Object.entries(choices)) await field(name).selectOption(option)
    await field('Volume').fill('-6')
    await shows('.legend', 'octave +1')

    await button('Save or delete a preset').click()
    await page.keyboard.type('../outside\n')
    await shows('dialog', 'cannot name a preset')
    await field('Name of the preset').fill('')
    await page.keyboard.type('St. Louis Blues\n')
    await shows('#notices', 'Saved the preset "St. Louis Blues"')
    const { settings } = JSON.parse(readFileSync(presetPath('St. Louis Blues'), 'utf8'))
    t.same(Object.fromEntries(Object.entries(settings).filter(([name, value]) => value !== DEFAULT_SETTINGS[name])), {
      instrument: 'bass', octave: 1, key: 'Eb', scale: 'dorian', chord: 'Bbm7', morph: 0.05, morphMethod: 'lsf',
      volumeDb: -6,
    })
    t.equal(await button('Mute').getAttribute('aria-pressed'), 'false', 'typing the name pressed no stage key')
    t.has(settings, { gateDb: null, harmony: null, dry: 0 }, 'what is off is saved too, so that nothing leaks in')
  })

  await t.test('marks a changed preset, and reverts to it', async (t) => {
    await field('Preset').selectOption(MARKUP)
    await until('the controls follow', async () => (await field('Room').inputValue()) === '0.37')
    t.equal(await chosen('Instrument'), 'Trumpet')
    t.ok(await button('Revert to the preset').isDisabled())
    await field('Room').fill('0.9')
    await shows('.picker', 'Preset changed')
    await button('Revert to the preset').click()
    await until('the room is back', async () => (await field('Room').inputValue()) === '0.37')
    t.equal(await page.locator('.injected').count(), 0)
  })

  await t.test('a built-in preset that is saved over comes back when ours is deleted', async (t) => {
    await button('Save or delete a preset').click()
    await field('Name of the preset').fill('FUNK-bass')
    await shows('dialog', 'comes back if you delete yours')
    t.same(await axeFaults(page, 'dialog'), [])
    await button('Replace').click()
    await shows('#notices', 'Saved the preset "funk-bass"')
    await button('Save or delete a preset').click()
    for (const name of ['Delete', 'Yes, delete']) await button(name).click()
    await shows('#notices', 'Deleted the preset "funk-bass"')
    t.notOk(existsSync(presetPath('funk-bass')))
    await button('Revert to the preset').click()
    t.ok(await until('the bass is back', async () => (await chosen('Instrument')) === 'Bass'))
  })

  await t.test('fits a laptop and a tablet', async (t) => {
    for (const [width, height] of [[1280, 640], [1024, 768], [820, 1180], [1366, 768]]) {
      await page.setViewportSize({ width, height })
      t.same(await overflowOf(page), { across: 0, down: 0 }, `${width} by ${height}`)
    }
    t.same(troubles, [])
  })

  await t.test('nothing covers the banner or the focus, on a phone either', async (t) => {
    for (const [width, height] of [[390, 844], [1366, 768]]) {
      await page.setViewportSize({ width, height })
      await page.getByRole('tab', { name: 'Sound' }).focus()
      const covered = []
      for (let presses = 0; presses < 20; presses++) {
        await page.keyboard.press('Tab')
        covered.push(...(await page.evaluate(coveredParts)))
      }
      t.same(covered, [], `${width} by ${height}`)
    }
  })

  await t.test('says so when play hangs, and shows no change that play has not made', async (t) => {
    const room = await field('Room').inputValue()
    process.kill(play.pid, 'SIGSTOP')
    try {
      await page.evaluate(() => {
        const slider = document.querySelector('[title^="How much of a small room"]')
        slider.value = 0.77
        slider.dispatchEvent(new Event('input'))
      })
      await shows('.banner', 'No answer')
      t.same([await field('Room').inputValue(), await field('Room').isDisabled()], [room, true])
    } finally {
      process.kill(play.pid, 'SIGCONT')
    }
    await until('the controls work again', () => field('Room').isEnabled())
  })

  await t.test('says so when play ends, and does not keep it from ending', async (t) => {
    t.equal(await play.stop(), 0)
    await shows('.banner', 'Not connected')
    t.ok(await button('Mute').isDisabled())
  })

  await t.test('finds the next play on that port, and keeps the whole path of its take in view', async (t) => {
    const takes = join(folder, 'takes')
    const next = await startServing([...command, '--port', new URL(play.url).port, '--record', relative('.', takes)])
    t.teardown(next.stop)
    await button('Record', { pressed: true }).click()
    await button('Record', { pressed: false }).waitFor()
    await shows('.take-line', join(takes, readdirSync(takes)[0]))
    await button('Record').dblclick()
    await untilClock(button('Record'), 1)
    t.equal(readdirSync(takes).length, 2, 'a double click starts a take')
  })
})
