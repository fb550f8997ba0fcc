import t from 'tap'
import { RESIDUAL_CENTRES_HZ } from '#src/instrument/template.js'
import { GrainMaker } from '#src/synth/grain-maker.js'
import { ResidualNoise } from '#src/synth/residual-noise.js'
import { bandDb, rmsDb } from '#test/listen.js'

/** The plain version of the kernel's curve: straight in dB between the bands' centres. */
const densityDb = (hz) => -60 - hz / 400

for (const sampleRateHz of [8000, 44100, 192000]) {
  t.test(`the noise has the spectrum that it is given, and an even level, at ${sampleRateHz} Hz`, async (t) => {
    const noise = new ResidualNoise(new GrainMaker(sampleRateHz), 1),
      sound = { samples: new Float32Array(sampleRateHz), sampleRateHz }
    noise.reset()
    noise.process(
      { residualDb: Float32Array.from(RESIDUAL_CENTRES_HZ, densityDb).map((db) => db + 10), levelDb: -10 },
      sound.samples,
    )
    for (const hz of [500, 2000, 3300, 9000, 16000].filter((hz) => hz < 0.45 * sampleRateHz)) {
      t.ok(
        Math.abs(bandDb(sound, 0.1, 0.6, hz - 200, hz + 200) - densityDb(hz) - 10 * Math.log10(400)) < 1.2,
        `${hz} Hz`,
      )
    }
    t.ok(Math.abs(rmsDb(sound, 0.1, 0.3) - rmsDb(sound, 0.7, 0.9)) < 1)
  })
}
