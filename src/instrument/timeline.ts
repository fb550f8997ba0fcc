// Where in a template a note is: through the attack, back and forth in the sustain, then the release.
import { LEVEL_STEPS_PER_DB, type Template } from './template.js'

/** A recorded attack is delay too, so a blown note starts where the recording has come this near its sustain. */
const SPEAKING_DB = 20
/** The strongest harmonic of any instrument is among its first few. */
const STRONG_HARMONICS = 8

/** A reading position in one template, between two of its frames. */
export class Cursor {
  /** How many frames of time have passed. Set it, then call `sustain` or `release`. */
  travelledFrames = 0
  frame = 0
  nextFrame = 0
  /** From 0 at `frame` to 1 at `nextFrame`. */
  fraction = 0
  private position = 0

  /** Turning round at the ends of the loop joins no two frames that were not neighbours, so nothing can click. */
  sustain({ loopStartFrame, loopEndFrame, frameCount }: Template): void {
    const span = loopEndFrame - loopStartFrame
    const beyond = this.travelledFrames - loopEndFrame
    if (beyond <= 0) this.position = this.travelledFrames
    else this.position = span === 0 ? loopEndFrame : loopStartFrame + Math.abs((beyond % (2 * span)) - span)
    this.settle(frameCount)
  }

  release({ releaseFrame, frameCount }: Template): void {
    this.position = releaseFrame + this.travelledFrames
    this.settle(frameCount)
  }

  private settle(frameCount: number): void {
    this.frame = Math.min(frameCount - 1, Math.floor(this.position)) | 0
    this.nextFrame = Math.min(frameCount - 1, this.frame + 1)
    this.fraction = this.nextFrame === this.frame ? 0 : this.position - this.frame
  }
}

export function hasRelease({ releaseFrame, frameCount }: Template): boolean {
  return releaseFrame < frameCount - 1
}

/** The first frame that is loud enough to be heard as the note. */
export function speakingFrame(template: Template): number {
  const threshold = strongestLevel(template, template.loopStartFrame) - SPEAKING_DB * LEVEL_STEPS_PER_DB
  let frame = 0
  while (strongestLevel(template, frame) < threshold) frame++
  return frame
}

function strongestLevel({ levels, harmonicCount }: Template, frame: number): number {
  let strongest = levels[frame * harmonicCount]
  for (let k = 1; k < Math.min(STRONG_HARMONICS, harmonicCount); k++) {
    strongest = Math.max(strongest, levels[frame * harmonicCount + k])
  }
  return strongest
}
