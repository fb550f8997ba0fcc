// Each feature of the voice is heard as deeply as its setting says, and not at all at depth 0.
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { bandDb, brightnessDb, partialDb, rmsDb } from '#test/listen.js'
import { madeUpInstrument, synthesize } from '#test/made-up-instrument.js'

const HZ = keyToHz(60)
const template = {
  residualDb: -90,
  topHz: 5000,
  shapeDb: (hz, seconds) => -20 - hz / 200 - Math.max(0, 0.1 - seconds) * 200,
}
const brightness = (sound) => brightnessDb(sound, 0.3, 0.5, HZ)

const MAPPINGS = {
  sharpness: { voice: { attackSharpness: 1 }, leastDb: 4, heard: (sound) => rmsDb(sound, 0.003, 0.011) },
  brightness: { voice: { brightness: 1 }, leastDb: 6, heard: brightness },
  breath: { voice: { breathiness: 0.8 }, leastDb: 20, heard: (sound) => bandDb(sound, 0.3, 0.35, 9000, 12000) },
  growl: { voice: { roughness: 0.8 }, leastDb: 25, heard: (sound) => bandDb(sound, 0.3, 0.5, HZ + 25, HZ + 55) },
  plunger: { voice: { f1Hz: 320 }, leastDb: 20, heard: (sound) => -brightness(sound) },
  vowelShade: { voice: { f1Hz: 290, f2Hz: 2250 }, leastDb: 4, heard: brightness },
}

for (const [name, { voice, leastDb, heard }] of Object.entries(MAPPINGS)) {
  t.test(name, async (t) => {
    const effectDb = (drive, settings) => {
      const [plain, changed] = [{}, voice].map((fields) =>
        heard(synthesize(madeUpInstrument([template], drive), 0.5, () => ({ key: 60, ...fields }), settings)),
      )
      return changed - plain
    }
    t.ok(effectDb({ [name]: 1 }) > leastDb, 'at the depth in the recipe')
    t.ok(effectDb({ [name]: 0 }, { [name]: 1 }) > leastDb, 'at the depth in a preset')
    t.ok(Math.abs(effectDb({ [name]: 1 }, { [name]: 0 })) < 0.01, 'and not at 0')
  })
}

t.test('the morph follows a feature of the voice, at one level', async (t) => {
  const harmonicsDb = Float32Array.from({ length: 128 }, (_, k) => -20 - (k === 8 ? 0 : 15))
  const voice = (seconds) => ({
    key: 60,
    breathiness: seconds < 0.5 ? 0 : 1,
    harmonicsDb,
    harmonicCount: 30,
    harmonicsPitchHz: HZ,
  })
  const sound = synthesize(madeUpInstrument(), 1, voice, { morphFollows: 'breathiness', breath: 0 })
  const peakDb = (from) => partialDb(sound, from, from + 0.2, 9 * HZ) - partialDb(sound, from, from + 0.2, 5 * HZ)
  t.ok(Math.abs(peakDb(0.2) + (4 * HZ) / 200) < 0.3)
  t.ok(Math.abs(peakDb(0.8) - 15) < 2)
  t.ok(Math.abs(rmsDb(sound, 0.8, 1) - rmsDb(sound, 0.2, 0.4)) < 0.3)
})

t.test('a morph toward a dark voice takes the noise down with the harmonics', async (t) => {
  const harmonicsDb = Float32Array.from({ length: 128 }, (_, k) => -20 - 3 * k)
  const voice = () => ({ key: 60, harmonicsDb, harmonicCount: 30, harmonicsPitchHz: HZ })
  const [open, dark] = [0, 1].map((morph) => synthesize(madeUpInstrument([template]), 0.6, voice, { morph }))
  const clearanceDb = (sound) => partialDb(sound, 0.3, 0.6, 14 * HZ) - bandDb(sound, 0.3, 0.6, 14.2 * HZ, 14.8 * HZ)
  t.ok(Math.abs(clearanceDb(dark) - clearanceDb(open)) < 3)
})
