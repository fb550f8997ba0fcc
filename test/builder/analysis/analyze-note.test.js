import fc from 'fast-check'
import t from 'tap'
import { analyzeNote } from '#src/builder/analysis/analyze-note.js'
import { rms, secondsOf } from '#src/builder/analysis/curves.js'
import { bandOf } from '#src/builder/analysis/denoise.js'
import { MARKER_NAMES, placeMarkers } from '#src/builder/analysis/markers.js'
import { totalLevelDb, unpackTracks } from '#src/builder/analysis/tracks.js'
import { mean } from '#src/dsp/math.js'
import { dbToGain, gainToDb } from '#src/dsp/units.js'
import { RATE_HZ, note } from '#test/recordings.js'

function analyse(sound, hz, excitation, given = {}) {
  const markers = placeMarkers(sound, { fromSeconds: 0, toSeconds: secondsOf(sound) }, hz, excitation, given)
  const template = analyzeNote(sound, hz, markers, excitation)
  const inLoop = (curve) => curve.subarray(template.loopStartFrame, template.loopEndFrame + 1)
  return { markers, template, tracks: unpackTracks(template), inLoop }
}

const near = (t, found, wanted, within, name) =>
  t.ok(Math.abs(found - wanted) <= within, `${name}: ${found} for ${wanted}`)
const spread = (curve) => Math.max(...curve) - Math.min(...curve)

t.test('a blown note has its true levels, noise and markers', async (t) => {
  const levelsDb = [0, -3, -12, -6, -20, -30]
  const { markers, template, tracks, inLoop } = analyse(
    note({ hz: 233, seconds: 2, levelsDb, noiseDb: -65 }),
    233,
    'blown',
  )
  levelsDb.forEach((db, i) => near(t, mean(inLoop(tracks.levelsDb[i])), db - 18, 0.1, `harmonic ${i + 1}, dB`))
  t.ok(template.harmonicCount >= 6 && template.harmonicCount <= 8, 'harmonics end where the noise begins')
  for (const hz of [700, 5000]) {
    near(
      t,
      mean(inLoop(tracks.residualDb[bandOf(hz)])),
      -65 - 10 * Math.log10(RATE_HZ / 2),
      1.5,
      `noise at ${hz} Hz, dB`,
    )
  }
  near(t, template.levelDb, gainToDb(Math.hypot(...levelsDb.map(dbToGain)) / Math.SQRT2) - 18, 0.1, 'level, dB')
  near(t, markers.startSeconds, 0.1, 0.005, 'start')
  near(t, markers.releaseSeconds, 2.1, 0.04, 'release')
  t.ok(markers.loopEndSeconds - markers.loopStartSeconds >= 1)
  const totalDb = totalLevelDb(tracks)
  near(t, totalDb[template.releaseFrame], totalDb[template.loopEndFrame], 0.5, 'the release carries on from the loop')
  t.ok(totalDb.at(-1) < template.levelDb - 40, 'and falls away')
})

t.test('vibrato, tremolo, glide and swell are all taken out', async (t) => {
  const wave = (time) => Math.sin(2 * Math.PI * 5.5 * time)
  const cents = (time) => 40 * wave(time) + 40 * (time - 1.5)
  const sound = note({ hz: 330, seconds: 3, cents, swellDb: (time) => 3 * wave(time) - 2 * time })
  const { tracks, inLoop } = analyse(sound, 330, 'blown')
  for (const index of [0, 4, 11]) {
    t.ok(spread(inLoop(tracks.levelsDb[index])) < 0.5, `harmonic ${index + 1} is level within 0.5 dB`)
    t.ok(spread(inLoop(tracks.phasesTurns[index])) < 0.05, 'and holds its phase within a twentieth of a turn')
  }
  near(
    t,
    mean(inLoop(tracks.levelsDb[15])) - mean(inLoop(tracks.levelsDb[0])),
    -32,
    0.3,
    'no upper harmonic is smeared',
  )
})

t.test('the loop avoids a click', async (t) => {
  const sound = note({ hz: 330, seconds: 4 })
  sound.samples[Math.round(0.9 * RATE_HZ)] += 0.3
  t.ok(analyse(sound, 330, 'blown').markers.loopStartSeconds > 0.9)
})

t.test('a short loop is lengthened, and given life', async (t) => {
  const given = { loopStartSeconds: 0.3, loopEndSeconds: 0.31 }
  const { markers, template, tracks, inLoop } = analyse(note({ hz: 440, seconds: 0.4 }), 440, 'blown', given)
  t.match(markers, given)
  near(t, (template.loopEndFrame - template.loopStartFrame) * template.frameSeconds, 2, 0.02, 'seconds')
  const curve = inLoop(tracks.levelsDb[3])
  near(t, mean(curve), -34, 0.4, 'level, dB')
  near(t, rms(curve.map((db) => db + 34)), 0.35, 0.1, 'life, dB')
})

t.test('any markers that a recipe may give make a playable template', async (t) => {
  const sound = note({ hz: 196, seconds: 0.6, levelsDb: [0, -6, -12], rateHz: 8000 })
  const times = fc
    .array(fc.integer({ min: 0, max: 90 }), { minLength: 5, maxLength: 5 })
    .map((all) => all.sort((a, b) => a - b))
  const property = fc.property(
    times,
    fc.subarray([...MARKER_NAMES]),
    fc.constantFrom('blown', 'plucked'),
    (all, names, excitation) => {
      const given = Object.fromEntries(names.map((name) => [name, all[MARKER_NAMES.indexOf(name)] / 100]))
      fc.pre((given.endSeconds ?? 0.9) - (given.startSeconds ?? 0) >= 0.05)
      const { markers, template, tracks } = analyse(sound, 196, excitation, given)
      const placed = MARKER_NAMES.flatMap((name) => markers[name] ?? [])
      const { levelDb, loopStartFrame, loopEndFrame, releaseFrame, frameCount } = template
      return (
        names.every((name) => markers[name] === given[name]) &&
        placed.every((time, i) => time >= (placed[i - 1] ?? 0)) &&
        loopStartFrame <= loopEndFrame &&
        loopEndFrame < releaseFrame &&
        releaseFrame <= frameCount &&
        levelDb < -10 &&
        [...tracks.levelsDb, ...tracks.residualDb].every((curve) => curve.every((db) => db < 0))
      )
    },
  )
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 300 }))
})

t.test("a stiff string's frames carry on its transient in phase", async (t) => {
  for (const hz of [41.2, 196]) {
    const sound = note({ hz, seconds: 3, decayDb: 10, stiffness: 1e-4 })
    const { markers, template, tracks } = analyse(sound, hz, 'plucked')
    const { transient, transientRateHz, frameSeconds } = template
    const resynthesised = (time) => {
      const [frame, between] = [Math.floor(time / frameSeconds), (time / frameSeconds) % 1]
      const at = (curve) => curve[frame] + between * (curve[frame + 1] - curve[frame])
      const partial = (curve, i) =>
        dbToGain(at(curve)) * Math.cos(2 * Math.PI * ((i + 1) * hz * time + at(tracks.phasesTurns[i])))
      return tracks.levelsDb.reduce((sum, curve, i) => sum + partial(curve, i), 0)
    }
    const from = Math.round(0.05 * transientRateHz)
    const error = transient.subarray(from).map((sample, n) => sample - resynthesised((from + n) / transientRateHz))
    t.ok(gainToDb(rms(error) / rms(transient.subarray(from))) < -30, `${hz} Hz: they differ by less than -30 dB`)
    near(t, markers.startSeconds, 0.099, 0.003, 'start')
    t.equal(template.loopStartFrame, template.loopEndFrame, 'one frame is held')
    near(t, totalLevelDb(tracks).at(-1), template.levelDb - 22, 2, 'late in the decay')
  }
})
