// A run of the project as the chunks that the audio thread plays, with its loop and its click.
import { dbToGain } from '../../../dsp/units.js'
import type { Hearing, ProjectSound, Stereo } from '../../../formats/project-sound.js'
import { beatAt } from '../../../score/tempo.js'
import { Metronome } from '../../../stage/audio/metronome.js'
import { transportSettings } from '../../../stage/transport/settings.js'
import { CHUNK_FRAMES, type Run } from './tape.js'

/** Takes the edge off a jump, in 3 ms. */
const SEAM_FRAMES = 128
/** A beat that is this close to the end of the count-in belongs to the music. */
const ROUNDING_SECONDS = 0.001
const CLICK_GAIN = dbToGain(transportSettings.parse({}).clickDb)

export interface Listening {
  hearing: Hearing
  hasClick: boolean
}

function fade(block: Stereo, isIn: boolean): void {
  const count = Math.min(SEAM_FRAMES, block[0].length)
  for (const channel of block) for (let n = 0; n < count; n++) channel[isIn ? n : channel.length - 1 - n] *= n / count
}

/** @param listening Read for each chunk, as is the source's project, so either may change during the run. */
export async function* chunksOf(run: Run, source: ProjectSound, listening: Listening): AsyncGenerator<Stereo, never> {
  const { fromSeconds, musicSeconds, loop } = run
  const { rateHz } = source
  const loopStart = Math.round((loop?.startSeconds ?? 0) * rateHz)
  const loopEnd = Math.round((loop?.endSeconds ?? Infinity) * rateHz)
  const metronome = new Metronome(rateHz)
  let frame = Math.round(fromSeconds * rateHz)
  let lastBeat = -Infinity

  const clickOf = (frameCount: number): Float32Array => {
    const { tempo, meter } = source.project
    const seconds = frame / rateHz
    const pulse = tempo.findLast((change) => change.seconds <= seconds) ?? tempo[0]
    // The beats go back at the loop's seam, and when the tempo or the bar line is edited.
    if (beatAt(tempo, seconds) < lastBeat) metronome.reset()
    lastBeat = beatAt(tempo, seconds)
    const countInEnd = fromSeconds < musicSeconds ? beatAt(tempo, musicSeconds - ROUNDING_SECONDS) : -Infinity
    const clickUntilBeat = listening.hasClick ? Infinity : countInEnd
    const click = new Float32Array(frameCount)
    metronome.process({ pulse, meter, clickUntilBeat, clickGain: CLICK_GAIN }, seconds, click)
    return click
  }

  for (let isAfterJump = true; ;) {
    const chunk: Stereo = [new Float32Array(CHUNK_FRAMES), new Float32Array(CHUNK_FRAMES)]
    for (let filled = 0; filled < CHUNK_FRAMES;) {
      const count = Math.min(CHUNK_FRAMES - filled, loopEnd - frame)
      source.hearing = listening.hearing
      const block = await source.read(frame, count)
      if (isAfterJump) fade(block, true)
      isAfterJump = frame + count === loopEnd
      if (isAfterJump) fade(block, false)
      const click = clickOf(count)
      block.forEach((channel, side) => chunk[side].set(channel.map((sample, n) => sample + click[n]), filled))
      filled += count
      frame = isAfterJump ? loopStart : frame + count
    }
    yield chunk
  }
}
