import { readFileSync, statSync } from 'node:fs'
import t from 'tap'
import { bandPass, rms } from '#src/builder/analysis/curves.js'
import { meansOver, totalLevelDb, unpackTracks } from '#src/builder/analysis/tracks.js'
import { mean } from '#src/dsp/math.js'
import { joinSamples } from '#src/dsp/sound.js'
import { gainToDb, hzToKey } from '#src/dsp/units.js'
import { mapOf } from '#src/instrument/template-map.js'
import { listInstruments, loadInstrument } from '#src/node/database/load.js'
import { readDatabase } from '#src/node/database/read.js'
import { Synth } from '#src/synth/synth.js'
import { SynthTools } from '#src/synth/synth-tools.js'
import { ROOT } from '#test/cli.js'

const keyOf = ({ pitchHz }) => Math.round(hzToKey(pitchHz))

/** The harmonics from 2.5 to 5 kHz against the note's level. Those lost in the noise count as the last kept. */
function trebleDb(template) {
  const levels = meansOver(unpackTracks(template).levelsDb, template.loopStartFrame, template.loopEndFrame)
  const [first, last] = [2500, 5000].map((hz) => Math.floor(hz / template.pitchHz))
  return mean(Array.from({ length: last - first }, (_, i) => levels[first + i] ?? levels.at(-1))) - template.levelDb
}

t.test('there are six, small, in tune, credited, and naming no path of this machine', async (t) => {
  const entries = listInstruments()
  t.same(
    entries.map(({ name }) => name),
    ['bass', 'flute', 'tenor-sax', 'trombone', 'trumpet', 'upright-bass'],
  )
  const megabytes = (some) => some.reduce((sum, { path }) => sum + statSync(path).size / 1e6, 0)
  t.ok(megabytes(entries) < 50 && megabytes([entries[0], entries[4]]) < 25)
  for (const { name, path } of entries) {
    const [header, { notes }] = await readDatabase(path, (database) => [database.header, database.provenance()])
    t.ok(header.credits.length > 0, `${name} has credits`)
    t.ok(
      header.templates.every((template) => Math.abs(hzToKey(template.pitchHz) - keyOf(template)) < 0.3),
      'on its keys',
    )
    t.ok(
      notes.every(({ part }) => part === 1),
      'and no recording was cut in two',
    )
    t.notOk(readFileSync(path).includes(ROOT))
  }
})

t.test('the trumpet has a loud note and a tongued one wherever it needs them', async (t) => {
  const instrument = await loadInstrument('trumpet')
  const { templates } = instrument
  const layer = (dynamics, attack) =>
    templates.filter((template) => template.dynamics === dynamics && template.attack === attack)
  const [soft, tongued] = [layer(0.2, 0.2), layer(0.2, 0.8)]
  const playedTrebleDb = (key, dynamics) => {
    const player = new Synth(new SynthTools(32000, 80), mapOf(instrument))
    Object.assign(player.gesture, { key, dynamics, expectedDynamics: dynamics, attack: 0.2 })
    const hops = Array.from({ length: 200 }, (_, hop) => {
      if (hop === 0) player.attack()
      else player.hold()
      player.process()
      return player.output.slice(0, 80)
    })
    const samples = joinSamples(hops.slice(100))
    const treble = bandPass(bandPass({ samples, sampleRateHz: 32000 }, 4000, Infinity), 4000, Infinity)
    return gainToDb(rms(treble.samples) / rms(samples))
  }
  const brightening = (key) => playedTrebleDb(key, 0.9) - playedTrebleDb(key, 0.15)
  for (let key = 53; key <= 84; key++) {
    const db = brightening(key)
    t.ok(db > 8, `loud is ${db.toFixed(0)} dB brighter at key ${key}`)
  }
  t.ok(Math.abs(brightening(57) - brightening(72)) < 6, 'and as much at key 57 as at 72')

  const riseSeconds = (template) =>
    template.frameSeconds * totalLevelDb(unpackTracks(template)).findIndex((db) => db > template.levelDb - 6)
  t.same(tongued.map(keyOf), soft.map(keyOf))
  t.ok(mean(tongued.map(riseSeconds)) < 0.6 * mean(soft.map(riseSeconds)), 'a tongued note speaks sooner')
  t.ok(
    tongued.every((template, i) => Math.abs(trebleDb(template) - trebleDb(soft[i])) < 1),
    'and stays soft',
  )
})

t.test('the bass has four ways of playing, an octave down', async (t) => {
  const { drive, templates } = await loadInstrument('bass')
  t.match(drive, { excitation: 'plucked', octave: -1 })
  t.same(
    [0.1, 0.45, 0.75, 0.95].map((attack) => templates.filter((template) => template.attack === attack).length),
    [9, 9, 9, 9],
  )
})
