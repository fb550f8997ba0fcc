import { UserError } from '../../errors.js'
import type { AudioRequest } from '../../node/live/audio/protocol.js'
import { listen } from '../../node/live/listen.js'
import { PROBE_SECONDS, makeProbe, measureRoundTrip } from '../../stage/calibration/round-trip.js'
import { tell } from '../messages.js'

/** Bursts that differ by more show a buffer that ran dry, and more than rounding. */
const STEADY_MS = 1

/** Measures and prints the delay that the devices add, output and input together. */
export async function measureLoopback(request: AudioRequest): Promise<void> {
  const heard = await listen(request, {
    seconds: PROBE_SECONDS,
    probe: makeProbe,
    onStarted: () =>
      tell(
        'Playing bursts of noise. The input must hear them, through a cable or from headphones held to the microphone.',
      ),
  })
  const trip = measureRoundTrip(heard)
  if (!trip)
    throw new UserError(
      '--loopback did not hear its bursts. Join the output to the input, or turn either up, then try again.',
    )
  const { medianMs, shortestMs, longestMs } = trip
  process.stdout.write(`Round trip: ${medianMs.toFixed(1)} ms\n`)
  if (longestMs - shortestMs > STEADY_MS) {
    const spread = `${shortestMs.toFixed(1)} to ${longestMs.toFixed(1)} ms`
    tell(`It wandered from ${spread}, so the sound would crackle: raise --latency.`)
  }
}
