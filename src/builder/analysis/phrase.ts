import { clamp, median } from '../../dsp/math.js'
import type { Sound } from '../../dsp/sound.js'
import { HIGHEST_RATE_HZ, LOWEST_RATE_HZ } from '../../formats/audio/stream.js'
import { FrameReader } from '../../voice/frame-reader.js'
import { findNotes } from '../../voice/notes/take/find-notes.js'
import { VoiceTrack } from '../../voice/notes/take/track.js'
import { voiceSettings } from '../../voice/settings.js'
import { voiceSetup } from '../../voice/setup.js'
import { isNewNote } from './cut.js'
import type { Span } from './markers.js'

/** A slide further than this from a note belongs to another. */
const REACH_SEMITONES = 1
const TUNING_HZ = 440
/** A phrase that lies about a key between these stays within the voices' range. */
const [LOWEST_KEY, HIGHEST_KEY] = [43, 79]

/** A note of a played phrase, with its pitch as a fractional key. */
export type HeardNote = Span & { key: number }

/**
 * The notes that the voice's note stage hears in a sound. Those that no step of pitch parts are taken as one.
 * @param usualKey About where the sound lies.
 */
export function hearNotes({ samples, sampleRateHz }: Sound, usualKey: number): HeardNote[] {
  // An instrument that lies outside a voice's range is heard at twice or half its speed.
  const octaves = Number(usualKey < LOWEST_KEY) - Number(usualKey > HIGHEST_KEY)
  const speed = clamp(sampleRateHz * 2 ** octaves, LOWEST_RATE_HZ, HIGHEST_RATE_HZ) / sampleRateHz
  const reader = new FrameReader(sampleRateHz * speed, voiceSetup(voiceSettings.parse({})))
  const track = new VoiceTrack(reader.hopSeconds, TUNING_HZ * speed)
  reader.read(samples, (frame) => track.add(frame))

  const notes: HeardNote[] = []
  let lastKey = NaN
  for (const { firstRow, curve, pitch } of findNotes(track, REACH_SEMITONES)) {
    const [fromSeconds, toSeconds] = [firstRow, firstRow + curve.length].map((row) => speed * track.secondsAt(row))
    const third = Math.ceil(curve.length / 3)
    const last = notes.at(-1)
    const isStep = isNewNote(Math.abs(median(curve.subarray(0, third)) - lastKey))
    // The first note keeps its whole attack, which comes before its pitch can be heard.
    if (!last) notes.push({ fromSeconds: 0, toSeconds, key: pitch })
    else if (isStep && isNewNote(Math.abs(pitch - last.key))) notes.push({ fromSeconds, toSeconds, key: pitch })
    else last.toSeconds = toSeconds
    lastKey = median(curve.subarray(-third))
  }
  return notes
}
