import type { VoiceAnalyzer } from './analyzer.js'
import type { VoiceFrame } from './frame.js'

/** Gives a block of any length to the analyser, and calls `onFrame` with each frame that it completes. */
export function forEachFrame(
  analyzer: VoiceAnalyzer, samples: Float32Array, onFrame: (frame: VoiceFrame) => void,
): void {
  for (let from = 0; from < samples.length;) {
    const count = Math.min(analyzer.samplesToNextFrame, samples.length - from)
    if (analyzer.process(samples, from, count)) onFrame(analyzer.frame)
    from += count
  }
}
