// What the values in a database hold. docs/database-format.md describes the same.
import type { TemplateSummary } from '../../builder/built.js'
import { RESIDUAL_BANDS, type Template } from '../../instrument/template.js'

export const HEADER_KEY = 'instrument'
/** How the instrument was made. Only the builder reads it. */
export const PROVENANCE_KEY = 'provenance'
export const framesKey = (index: number): string => `frames/${index}`

export function splitTemplate(template: Template): { summary: TemplateSummary; frames: Uint8Array } {
  const { transient, levels, phases, residual, ...rest } = template
  const parts = [transient, levels, phases, residual].map((a) => new Uint8Array(a.buffer, a.byteOffset, a.byteLength))
  return { summary: { ...rest, transientLength: transient.length }, frames: Buffer.concat(parts) }
}

/** The template, whose arrays are views of `frames`; or nothing, when the two do not agree. */
export function joinTemplate(summary: TemplateSummary, frames: Uint8Array): Template | undefined {
  const { transientLength, ...rest } = summary
  const { frameCount, harmonicCount, loopStartFrame, loopEndFrame, releaseFrame } = rest
  const peakCount = frameCount * harmonicCount
  const levelsAt = 4 * transientLength
  const sized = peakCount > 0 && frames.length === levelsAt + 4 * peakCount + 2 * frameCount * RESIDUAL_BANDS
  const looped = loopStartFrame >= 0 && loopStartFrame <= loopEndFrame && loopEndFrame < frameCount
  if (!sized || !looped || !(releaseFrame <= frameCount) || !(rest.pitchHz > 0)) return undefined
  return {
    ...rest,
    transient: new Float32Array(frames.buffer, 0, transientLength),
    levels: new Int16Array(frames.buffer, levelsAt, peakCount),
    phases: new Int16Array(frames.buffer, levelsAt + 2 * peakCount, peakCount),
    residual: new Int16Array(frames.buffer, levelsAt + 4 * peakCount, frameCount * RESIDUAL_BANDS),
  }
}
