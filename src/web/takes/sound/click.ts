import type { Stereo } from '../../../formats/project-sound.js'
import { barBeats } from '../../../score/notes.js'
import type { Score } from '../../../score/score.js'
import { beatAt, secondsAt } from '../../../score/tempo.js'

/** Above the singing range, so that a click which leaks into the microphone is not heard as a note. */
const BAR_HZ = 2637
const BEAT_HZ = 1976
const GAIN = 0.3
const DECAY_SECONDS = 0.006
const LENGTH_SECONDS = 7 * DECAY_SECONDS

/** Adds the clicks that sound in a block, of those that start before `untilSeconds`. */
export function addClicks(
  block: Stereo,
  fromSeconds: number,
  rateHz: number,
  score: Score,
  untilSeconds: number,
): void {
  const { tempo, meter } = score
  const isCompound = meter.unit === 8 && meter.count % 3 === 0
  const clicksInBar = isCompound ? meter.count / 3 : meter.count
  const stepBeats = barBeats(meter) / clicksInBar
  const endSeconds = Math.min(untilSeconds, fromSeconds + block[0].length / rateHz)
  const first = Math.ceil(beatAt(tempo, fromSeconds - LENGTH_SECONDS) / stepBeats)
  // Two at most can reach a block, unless the tempo is too fast to be one.
  for (let click = first; click < first + 2; click++) {
    const clickSeconds = secondsAt(tempo, click * stepBeats)
    if (clickSeconds >= endSeconds) return
    const hz = click % clicksInBar === 0 ? BAR_HZ : BEAT_HZ
    for (let n = Math.max(0, Math.ceil((clickSeconds - fromSeconds) * rateHz)); n < block[0].length; n++) {
      const age = fromSeconds + n / rateHz - clickSeconds
      const sample = GAIN * Math.exp(-age / DECAY_SECONDS) * Math.sin(2 * Math.PI * hz * age)
      for (const channel of block) channel[n] += sample
    }
  }
}
