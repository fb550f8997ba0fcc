// From a kit's examples to its model, and how well that names examples that it has not seen.
import { median, quantile } from '../dsp/math.js'
import { bandAt } from './bands.js'
import { PROMPT_SLICES, SHAPE_LENGTH, SLICE_COUNT } from './burst.js'
import { factorCovariance } from './covariance.js'
import { FEWEST_EXAMPLES, type Kit, shapeOfText } from './kit.js'
import { KitModel, KitMatch } from './model.js'

/** Recordings are filtered away from about this share of their rate on. */
const USABLE_SHARE = 0.45
/** One stray burst is no habit. */
const FEWEST_SEQUELS = 2
/** Live, at most this share of a kit's hits wait for more of their sound, however alike the sounds begin. */
const MOST_DOUBTED_SHARE = 0.2
/** At this margin one sound is a thousand times likelier than the next, and waiting would add nothing. */
const SURE_MARGIN = 14
/** However alike the examples are, hits in a pattern run into each other, and vary by this much. */
const LEAST_USUAL_DISTANCE = 1

function meanOf(shapes: Float32Array[]): Float32Array {
  return shapes[0].map((_, at) => shapes.reduce((sum, shape) => sum + shape[at], 0) / shapes.length)
}

/** @param sounds The examples of each, as `sequels` has those of each further class. */
function modelOf(sounds: Float32Array[][], sequels: Float32Array[][], sampleRateHz: number): KitModel {
  const model = new KitModel()
  const means = [...sounds, ...sequels].map(meanOf)
  const offsets = sounds.flatMap((shapes, sound) => shapes.map((shape) => shape.map((db, at) => db - means[sound][at])))
  factorCovariance(offsets, bandAt(USABLE_SHARE * sampleRateHz) - 0.5, model.factor)
  means.forEach((shape, each) => model.means.set(matchOf(model, shape, SLICE_COUNT).whitened, each * SHAPE_LENGTH))
  model.soundCount = sounds.length
  model.classCount = means.length
  return model
}

export function matchOf(model: KitModel, shape: Float32Array, sliceCount: number): KitMatch {
  const match = new KitMatch(model)
  match.extend(shape, sliceCount)
  return match
}

/** How one example was judged by a model that was fitted without it: at once, and from all of it. */
export interface Trial {
  sound: number
  prompt: KitMatch
  whole: KitMatch
}

export function crossValidate(kit: Kit, sampleRateHz = kit.sampleRateHz): Trial[] {
  const sounds = kit.sounds.map(({ examples }) => examples.map(shapeOfText))
  return Array.from({ length: FEWEST_EXAMPLES }, (_, fold) => {
    const isHeldOut = (index: number): boolean => index % FEWEST_EXAMPLES === fold
    const model = modelOf(sounds.map((shapes) => shapes.filter((_, i) => !isHeldOut(i))), [], sampleRateHz)
    return sounds.flatMap((shapes, sound) => shapes.filter((_, i) => isHeldOut(i)).map((shape) => (
      { sound, prompt: matchOf(model, shape, PROMPT_SLICES), whole: matchOf(model, shape, SLICE_COUNT) }
    )))
  }).flat()
}

/** @param sampleRateHz That of the voice to be heard. */
export function fitKit(kit: Kit, sampleRateHz: number): KitModel {
  const lowerRateHz = Math.min(sampleRateHz, kit.sampleRateHz)
  const sounds = kit.sounds.map(({ examples }) => examples.map(shapeOfText))
  const sequels = kit.sounds.map(({ sequels }) => sequels.map(shapeOfText))
  const model = modelOf(sounds, sequels.filter(({ length }) => length >= FEWEST_SEQUELS), lowerRateHz)
  const trials = crossValidate(kit, lowerRateHz)
  model.sureMargin = Math.min(SURE_MARGIN, quantile(trials.map(({ prompt }) => prompt.margin), MOST_DOUBTED_SHARE))
  model.usualDistance = Math.max(LEAST_USUAL_DISTANCE, median(trials.map(({ whole }) => whole.distance)))
  model.softestDb = Math.min(...kit.sounds.map(({ usualDb }) => usualDb))
  kit.sounds.forEach(({ key, usualDb, pitchedSeconds }, sound) => {
    model.keys[sound] = key
    model.usualDb[sound] = usualDb
    model.pitchedSeconds[sound] = pitchedSeconds
  })
  return model
}
