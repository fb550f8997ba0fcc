// An instrument comes in a template at a time, and its arrays are filled where they will stay.
import { Behaviour } from '../../instrument/behaviour'
import { RESIDUAL_BANDS, Template } from '../../instrument/template'
import { TemplateMap } from '../../instrument/template-map'
import { Float32Array, Int16Array } from '../../wasm/runtime/arrays'

let behaviour = new Behaviour()
let templates = new Array<Template>()

/** The record to fill in. */
export function beginInstrument(): Behaviour {
  behaviour = new Behaviour()
  templates = new Array<Template>()
  return behaviour
}

/** The record to fill in, whose arrays the next four functions give. */
export function addTemplate(frameCount: i32, harmonicCount: i32, transientLength: i32): Template {
  const template = new Template()
  template.levels = Int16Array.unwritten(frameCount * harmonicCount)
  template.phases = Int16Array.unwritten(frameCount * harmonicCount)
  template.residual = Int16Array.unwritten(frameCount * RESIDUAL_BANDS)
  template.transient = new Float32Array(transientLength)
  templates.push(template)
  return template
}

export function levelsOf(template: Template): Int16Array {
  return template.levels
}

export function phasesOf(template: Template): Int16Array {
  return template.phases
}

export function residualOf(template: Template): Int16Array {
  return template.residual
}

export function transientOf(template: Template): Float32Array {
  return template.transient
}

/** The instrument is kept until it is released. */
export function endInstrument(): TemplateMap {
  const map = new TemplateMap(behaviour, templates)
  __pin(changetype<usize>(map))
  return map
}

/** Its memory is used again once no note has it, and another has been released. */
export function releaseInstrument(map: TemplateMap): void {
  __unpin(changetype<usize>(map))
  __collect()
}

/** Grows the memory now by enough for this much of instruments. Its pages cost nothing until they are written. */
export function reserve(byteCount: i32): usize {
  heap.free(heap.alloc(byteCount))
  return 0
}
