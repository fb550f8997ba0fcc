// Notes whose pitch, spectrum and timing are known exactly, for the instrument builder.
import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { Random } from '#src/dsp/random.js'
import { joinSamples } from '#src/dsp/sound.js'
import { dbToGain } from '#src/dsp/units.js'
import { encodeWav } from '#src/node/audio-files/wav-writer.js'
import { scratchFolder } from '#test/cli.js'

export const RATE_HZ = 22050

const scratch = scratchFolder()
export const newFolder = () => mkdtempSync(join(scratch, 'folder-'))

/**
 * Harmonic k has the amplitude `db + slopeDb * log2(k)`, unless `levelsDb` lists them. `cents` and `swellDb` are
 * functions of time. A note with `decayDb` a second is plucked, and its upper partials die sooner and run sharp by
 * `stiffness`.
 */
export function note({
  hz,
  seconds = 1.2,
  db = -18,
  slopeDb = -8,
  levelsDb,
  leadSeconds = 0.1,
  releaseSeconds = 0.2,
  noiseDb = -90,
  cents = () => 0,
  swellDb = () => 0,
  decayDb = 0,
  stiffness = 0,
  rateHz = RATE_HZ,
}) {
  const samples = noise({ seconds: leadSeconds + seconds + releaseSeconds, db: noiseDb, rateHz }).samples
  const count = levelsDb?.length ?? Math.min(20, Math.floor((0.4 * rateHz) / hz))
  const gains = Array.from({ length: count }, (_, i) => dbToGain(db + (levelsDb?.[i] ?? slopeDb * Math.log2(i + 1))))
  const decays = gains.map((_, i) => dbToGain((-decayDb * (1 + i / 10)) / rateHz))
  const ratios = gains.map((_, i) => (i + 1) * Math.sqrt((1 + stiffness * (i + 1) ** 2) / (1 + stiffness)))
  const first = Math.round(leadSeconds * rateHz)
  for (let n = first, turns = 0; n < samples.length; n++) {
    const time = (n - first) / rateHz
    turns += (hz * 2 ** (cents(time) / 1200)) / rateHz
    const rise = Math.min(1, time / (decayDb ? 0.001 : 0.02))
    const gain = rise * dbToGain(swellDb(time) - (time > seconds ? (60 * (time - seconds)) / releaseSeconds : 0))
    for (let i = 0; i < count; i++) {
      samples[n] += gain * (gains[i] *= decays[i]) * Math.sin(2 * Math.PI * ratios[i] * turns + i * i)
    }
  }
  return { samples, sampleRateHz: rateHz }
}

/** White, with this RMS level. */
export function noise({ seconds = 1, db = -20, rateHz = RATE_HZ }) {
  const random = new Random(7)
  const gain = Math.sqrt(3) * dbToGain(db)
  return {
    samples: new Float32Array(Math.round(seconds * rateHz)).map(() => gain * random.nextSigned()),
    sampleRateHz: rateHz,
  }
}

export const inTurn = (...sounds) => ({ ...sounds[0], samples: joinSamples(sounds.map(({ samples }) => samples)) })

/** A new folder of these files. A value is a sound, or the file's bytes or text. */
export function folderOf(files) {
  const folder = join(newFolder(), 'library')
  mkdirSync(folder)
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content.samples ? encodeWav([content.samples], content.sampleRateHz) : content)
  }
  return folder
}

export const centsOff = (hz, trueHz) => Math.abs(1200 * Math.log2(hz / trueHz))
