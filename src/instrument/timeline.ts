// @core Compiled to WebAssembly, under the rules in docs/core.md.
// Where in a template a note is: through the attack, back and forth in the sustain, then the release.
import type { Int } from '../wasm/int.js'
import { LEVEL_STEPS_PER_DB, type Template } from './template.js'

/** A recorded attack is delay too, so a blown note starts where the recording has come this near its sustain. */
const SPEAKING_DB = 20
/** The strongest harmonic of any instrument is among its first few. */
const STRONG_HARMONICS = 8

/** A reading position in one template, between two of its frames. */
export class Cursor {
  frame: Int = 0
  nextFrame: Int = 0
  /** From 0 at `frame` to 1 at `nextFrame`. */
  fraction = 0

  /** Turning round at the ends of the loop joins no two frames that were not neighbours, so nothing can click. */
  sustain({ loopStartFrame, loopEndFrame, frameCount }: Template, travelledFrames: number): void {
    const span = loopEndFrame - loopStartFrame
    const beyond = travelledFrames - loopEndFrame
    if (beyond <= 0) this.settle(travelledFrames, frameCount)
    else if (span === 0) this.settle(loopEndFrame, frameCount)
    else this.settle(loopStartFrame + Math.abs((beyond % (2 * span)) - span), frameCount)
  }

  release({ releaseFrame, frameCount }: Template, travelledFrames: number): void {
    this.settle(releaseFrame + travelledFrames, frameCount)
  }

  private settle(position: number, frameCount: Int): void {
    this.frame = Math.min(frameCount - 1, position) | 0
    this.nextFrame = Math.min(frameCount - 1, this.frame + 1)
    this.fraction = this.nextFrame === this.frame ? 0 : position - this.frame
  }
}

export function hasRelease({ releaseFrame, frameCount }: Template): boolean {
  return releaseFrame < frameCount - 1
}

/** The first frame that is loud enough to be heard as the note. */
export function speakingFrame(template: Template): Int {
  const threshold = strongestLevel(template, template.loopStartFrame) - SPEAKING_DB * LEVEL_STEPS_PER_DB
  let frame: Int = 0
  while (strongestLevel(template, frame) < threshold) frame++
  return frame
}

function strongestLevel({ levels, harmonicCount }: Template, frame: Int): Int {
  let strongest = levels[frame * harmonicCount]
  for (let k = 1; k < Math.min(STRONG_HARMONICS, harmonicCount); k++) {
    strongest = Math.max(strongest, levels[frame * harmonicCount + k])
  }
  return strongest
}
