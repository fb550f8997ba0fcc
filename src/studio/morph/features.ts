// What each kind of alignment compares.
import { clamp, mean, share } from '../../dsp/math.js'
import { ENVELOPE_POINTS } from '../../envelope/envelope.js'
import type { Alignment } from '../settings.js'
import { MelCepstrum } from '../spectrum/cepstrum.js'
import type { Take } from '../take.js'
import { envelopeReader } from './smooth-spectrum.js'
import type { Features } from './time-warp.js'

/** Thirteen coefficients, as speech recognition uses. */
const MFCC_SHARE = 13 / 63
/** How far apart two frames must be, in each respect, to be plainly unlike. */
const UNLIKE = { levelDb: 20, spectrumDb: 8, semitones: 3, riseDb: 5 }
/** All that lies this far under the loud parts is the same rest. */
const REST_DB = 40
/** An attack's rise is measured over this many frames. */
const RISE_FRAMES = 3

/** 0 in a rest, and 1 where a sound is near enough to its loud parts for its spectrum to be its own. */
export function presenceOf(levelDb: number, loudDb: number): number {
  return share(levelDb, loudDb - REST_DB, loudDb - REST_DB / 2)
}

export function featuresOf(take: Take, alignment: Exclude<Alignment, 'none'>): Features {
  const levels = take.levelDb.map((db) => clamp(db - take.loudDb, -REST_DB, 0) / UNLIKE.levelDb)
  const columns = [levels, ...{ timbre, pitch, rhythm }[alignment](take)], width = columns.length
  const values = new Float32Array(levels.length * width)
  columns.forEach((column, place) => {
    for (let frame = 0; frame < column.length; frame++) values[frame * width + place] = column[frame]
  })
  return { values, width }
}

/** A column for each coefficient. A frame that is not worth measuring repeats the one before. */
function cepstra(take: Take, isMeasured: (frame: number) => boolean = () => true): Float32Array[] {
  const read = envelopeReader(take, 'peaks'), mel = new MelCepstrum(ENVELOPE_POINTS, MFCC_SHARE)
  const columns = Array.from(mel.coefficients, () => new Float32Array(take.levelDb.length))
  for (let frame = 0; frame < take.levelDb.length; frame++) {
    if (isMeasured(frame)) mel.measure(read(frame))
    for (let term = 0; term < columns.length; term++) columns[term][frame] = mel.coefficients[term]
  }
  return columns
}

/** The MFCC less their means, which are the singer's and the microphone's. */
function timbre(take: Take): Float32Array[] {
  const presences = take.levelDb.map((db) => presenceOf(db, take.loudDb))
  const total = presences.reduce((sum, presence) => sum + presence)
  // The windows of every second frame still overlap by half.
  const isMeasured = (frame: number): boolean => frame % 2 === 0 && presences[frame] + (presences[frame + 1] ?? 0) > 0
  return cepstra(take, isMeasured).slice(1).map((column) => {
    const meanDb = column.reduce((sum, db, frame) => sum + db * presences[frame], 0) / total
    return column.map((db, frame) => (presences[frame] * (db - meanDb)) / UNLIKE.spectrumDb)
  })
}

/** The melody against its own middle, so that two singers may be in different keys. */
function pitch(take: Take): Float32Array[] {
  const middleHz = Math.exp(mean(take.pitchHz.filter((_, frame) => take.voiced[frame]).map(Math.log)))
  return [take.pitchHz.map((hz) => (12 * Math.log2(hz / middleHz)) / UNLIKE.semitones), Float32Array.from(take.voiced)]
}

/** The rise of the spectrum's mean level in dB, which an attack lifts in every band. */
function rhythm(take: Take): Float32Array[] {
  const [meansDb] = cepstra(take)
  return [meansDb.map((db, frame) => {
    const riseDb = Math.max(0, db - meansDb[Math.max(0, frame - RISE_FRAMES)])
    return presenceOf(take.levelDb[frame], take.loudDb) * Math.sqrt(riseDb / UNLIKE.riseDb)
  })]
}
