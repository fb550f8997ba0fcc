import { encodeWav } from '#src/formats/audio/wav-encoding.js'
import { EMPTY_PROJECT, projectTrack } from '#src/formats/project-model.js'
import { storeAudio } from '#src/formats/project.js'
import { note } from './scores.js'

const RATE_HZ = 8000

/** At -12 dB. */
export const sine = (hz, seconds, rateHz) =>
  Float32Array.from({ length: seconds * rateHz }, (_, n) => 0.25 * Math.sin((2 * Math.PI * hz * n) / rateHz))

const stored = (...hertz) => storeAudio(encodeWav(hertz.map((hz) => sine(hz, 1, RATE_HZ)), RATE_HZ), 'tone.wav')

/** A sung A4 whose "voice" is 1 kHz from 0.25 s, a written bass line, and a backing of 1.5 kHz left and 2.5 right. */
export async function sampleProject() {
  const sung = [note(69, 0.25, 1.25, { curves: { bendSemitones: { values: [0, 0.1], places: [0, 0.9] } } })]
  const pitch = { startSeconds: 0, stepSeconds: 0.25, keys: Float32Array.of(69, NaN, 69.25, 69) }
  const voice = { startSeconds: 0.25, audio: await stored(1000), pitch }
  const bass = { name: 'Bass', notes: [note(36, 0, 0.5), note(43, 0.5, 1.5)] }
  return {
    ...EMPTY_PROJECT,
    name: 'Étude <1>',
    keySignature: { sharps: 0, mode: 'major' },
    seconds: 1.5,
    tracks: [
      { ...projectTrack({ name: 'Lead', notes: sung }, { octave: 0 }), voice },
      { ...projectTrack(bass, { instrument: 'bass' }), levelDb: -6 },
    ],
    backing: { name: 'Band', startSeconds: 0, audio: await stored(1500, 2500), levelDb: 0, isMuted: false },
  }
}
