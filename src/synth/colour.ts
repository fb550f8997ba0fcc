// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp } from '../dsp/math.js'
import { inSingles, tabulate } from '../dsp/table.js'
import { powerToDb } from '../dsp/units.js'
import { MAX_HARMONICS, RESIDUAL_BANDS, RESIDUAL_CENTRES_HZ } from '../instrument/template.js'
import { addAtPlaces } from '../wasm/vectors.js'
import type { Gesture } from './gesture.js'
import { HornMute, muteLossDb, muteShapeDb } from './horn-mute.js'
import type { Spectrum } from './spectrum.js'

/** The curve is drawn in quarter octaves from 20 Hz to 20 kHz. */
const LOWEST_HZ = 20
const POINTS_PER_OCTAVE = 4
const POINTS = 10 * POINTS_PER_OCTAVE + 1

/** A tilt turns about this frequency, and levels off far from it, where it would only lift rumble or hiss. */
const PIVOT_HZ = 600
const TILT_OCTAVES_DOWN = 2
const TILT_OCTAVES_UP = 3.5
/** A plunger is a resonant low-pass whose corner falls as it shuts. */
const PLUNGER_OPEN_HZ = 3200
const PLUNGER_SHUT_HZ = 520
const PLUNGER_Q = 2.5
/** Below this much the plunger is still on its way to the bell, and its effect fades. */
const PLUNGER_REACH = 0.25
/** The vowel lifts the tone around each formant, by this much at full depth, over about an octave. */
const SHADE_DB = 12
const SHADE_HALF_WIDTH_POINTS = POINTS_PER_OCTAVE / 2
/** A plunger or a vowel at less depth than this changes no level by a tenth of a dB. */
const LEAST_DEPTH = 2.5e-4
/** Where a transient's shelf is matched to the curve. */
const BASS_HZ = 150
const TREBLE_HZ = 2000

function pointOf(hz: number): number {
  return POINTS_PER_OCTAVE * Math.log2(hz / LOWEST_HZ)
}

const POINTS_HZ = tabulate(POINTS, (point) => LOWEST_HZ * 2 ** (point / POINTS_PER_OCTAVE))
const TILT_OCTAVES = tabulate(
  POINTS, (point) => clamp(Math.log2(POINTS_HZ[point] / PIVOT_HZ), -TILT_OCTAVES_DOWN, TILT_OCTAVES_UP),
)
const HARMONIC_POINTS = inSingles(tabulate(MAX_HARMONICS, (k) => POINTS_PER_OCTAVE * Math.log2(k + 1)))
const BAND_POINTS = tabulate(RESIDUAL_BANDS, (band) => Math.round(pointOf(RESIDUAL_CENTRES_HZ[band])))
const BASS_POINT = Math.round(pointOf(BASS_HZ)) | 0
const TREBLE_POINT = Math.round(pointOf(TREBLE_HZ)) | 0

/** The filter through which a note is heard: tilt, mute, plunger and vowel, as one curve. */
export class Colour {
  /** The last curve, low and high. */
  bassDb = 0
  trebleDb = 0
  /** What the mute takes of the note's level. */
  lossDb = 0
  private readonly curveDb = new Float32Array(POINTS)
  private readonly muteDb = new Float32Array(POINTS)
  private mute: HornMute = HornMute.None

  /** @param tiltDbPerOctave The note's own, on top of the gesture's. */
  process(gesture: Gesture, tiltDbPerOctave: number, spectrum: Spectrum): void {
    const { curveDb } = this
    const { levelsDb, count } = spectrum
    if (gesture.hornMute !== this.mute) this.fitMute(gesture.hornMute)
    this.draw(gesture, tiltDbPerOctave + gesture.tiltDbPerOctave)
    this.bassDb = curveDb[BASS_POINT]
    this.trebleDb = curveDb[TREBLE_POINT]
    addAtPlaces(curveDb, pointOf(spectrum.pitchHz), HARMONIC_POINTS, levelsDb, count)
    for (let band = 0; band < RESIDUAL_BANDS; band++) {
      spectrum.residualDb[band] += curveDb[BAND_POINTS[band] | 0] + gesture.breathDb
    }
  }

  private fitMute(mute: HornMute): void {
    this.mute = mute
    this.lossDb = muteLossDb(mute)
    for (let point = 0; point < POINTS; point++) this.muteDb[point] = muteShapeDb(mute, POINTS_HZ[point])
  }

  private draw(gesture: Gesture, tiltDbPerOctave: number): void {
    const { curveDb, muteDb } = this
    for (let point = 0; point < POINTS; point++) curveDb[point] = tiltDbPerOctave * TILT_OCTAVES[point] + muteDb[point]
    if (gesture.vowelShade > LEAST_DEPTH) this.shade(gesture)
    if (gesture.plunger > LEAST_DEPTH) this.plunge(gesture.plunger)
  }

  private shade({ vowelShade, f1Hz, f2Hz }: Gesture): void {
    const { curveDb } = this
    const firstFormant = pointOf(f1Hz), secondFormant = pointOf(f2Hz)
    for (let point = 0; point < POINTS; point++) {
      const fromFirst = (point - firstFormant) / SHADE_HALF_WIDTH_POINTS
      const fromSecond = (point - secondFormant) / SHADE_HALF_WIDTH_POINTS
      curveDb[point] += SHADE_DB * vowelShade * (0.5 / (1 + fromFirst * fromFirst) + 1 / (1 + fromSecond * fromSecond))
    }
  }

  private plunge(plunger: number): void {
    const { curveDb } = this
    const cornerHz = PLUNGER_OPEN_HZ * Math.exp(plunger * Math.log(PLUNGER_SHUT_HZ / PLUNGER_OPEN_HZ))
    const reach = Math.min(1, plunger / PLUNGER_REACH)
    for (let point = 0; point < POINTS; point++) {
      const squared = (POINTS_HZ[point] / cornerHz) * (POINTS_HZ[point] / cornerHz)
      curveDb[point] -= reach * powerToDb((1 - squared) * (1 - squared) + squared / (PLUNGER_Q * PLUNGER_Q))
    }
  }
}
