// V8 compiles a function for the shapes of the objects that it has met, and tells whole numbers from fractions. An
// instrument of another shape would send the audio thread back to the interpreter in mid-show, and make it box numbers.
// So every instrument is copied into these two shapes, whose fractional fields start as fractions.
import type { Drive } from './drive.js'
import type { Template } from './template.js'

class UniformDrive implements Drive {
  excitation: Drive['excitation'] = 'blown'
  octave = 0
  shapeFollowsPitch = NaN
  rangeDb = NaN
  releaseSeconds = NaN
  sharpness = NaN
  brightness = NaN
  breath = NaN
  growl = NaN
  plunger = NaN
  vowelShade = NaN
}

class UniformTemplate implements Template {
  source = ''
  pitchHz = NaN
  dynamics = NaN
  attack = NaN
  levelDb = NaN
  frameSeconds = NaN
  frameCount = 0
  harmonicCount = 0
  levels: Int16Array = new Int16Array(0)
  phases = this.levels
  residual = this.levels
  loopStartFrame = 0
  loopEndFrame = 0
  releaseFrame = 0
  transient: Float32Array = new Float32Array(0)
  transientRateHz = NaN
}

function fill<Shape extends object>(uniform: Shape, values: Shape): Shape {
  for (const field of Object.keys(uniform) as (keyof Shape)[]) uniform[field] = values[field]
  return uniform
}

export function uniformDrive(drive: Drive): Drive {
  return fill<Drive>(new UniformDrive(), drive)
}

/** The arrays are shared with the original. */
export function uniformTemplate(template: Template): Template {
  return fill<Template>(new UniformTemplate(), template)
}
