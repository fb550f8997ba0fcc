import t from 'tap'
import { DEFAULT_SETTINGS } from '#src/engine/settings.js'
import { BLOCK_SAMPLES } from '#src/stage/audio/records.js'
import { VoiceCapture } from '#src/stage/looper/capture.js'
import { sing } from '#src/voice/demo/singer.js'
import { under } from '#test/hearing.js'
import { onsetsOf, worstMs } from '#test/onsets.js'

for (const pitchHz of [110, 165, 220, 440]) {
  t.test(`a loop's notes at ${pitchHz} Hz keep to their sound, wherever in a block that is`, async (t) => {
    const starts = Array.from({ length: 8 }, (_, i) => 0.5 + 0.5007 * i)
    const voice = sing(starts.map((at) => ({ startSeconds: at, endSeconds: at + 0.2, pitchHz })), { noiseDb: -70 })
    const { samples, sampleRateHz } = voice, capture = new VoiceCapture(sampleRateHz, DEFAULT_SETTINGS, undefined, 0)
    for (let at = 0; at + BLOCK_SAMPLES <= samples.length; at += BLOCK_SAMPLES) {
      capture.add({ seconds: at / sampleRateHz, samples: samples.subarray(at, at + BLOCK_SAMPLES), dynamics: 0.5 })
    }
    const leadSeconds = 0.0055, found = capture.notes().notes.map(({ startSeconds }) => startSeconds + leadSeconds)
    under(t, worstMs(found, onsetsOf(voice)), 1, 'ms')
  })
}
