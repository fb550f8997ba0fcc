import { CONCERT_A_HZ } from '../dsp/units.js'
import { NO_NOTES } from '../music/scale.js'
import type { VoiceFrame } from '../voice/frame.js'
import { type LiveNoteOptions, LiveNoteTracker } from '../voice/notes/live/tracker.js'
import { DEFAULT_MIDI_SETTINGS, bendRangeOf } from './defaults.js'
import { MidiEncoder } from './encoder.js'
import { Gesture, readExpression } from './gesture.js'
import { MIDI_PROFILES } from './profiles.js'
import type { MidiSettings } from './settings.js'
import type { MidiSink } from './sink.js'

/** Longer than a breath, and shorter than it takes to arm a track and start singing again. */
const LONG_REST_SECONDS = 2

/** Plays a MIDI instrument from the voice as it is sung: frames in, messages out, with no look-ahead. */
export class MidiPerformer {
  private readonly tracker: LiveNoteTracker
  private readonly encoder: MidiEncoder
  private readonly gesture = new Gesture()
  private readonly options: LiveNoteOptions = {
    certainty: DEFAULT_MIDI_SETTINGS.certainty,
    tuningHz: CONCERT_A_HZ,
    allowedNotes: NO_NOTES,
    reachSemitones: bendRangeOf(DEFAULT_MIDI_SETTINGS),
    bendsToPitch: true,
  }
  private restSeconds = 0

  constructor(
    private readonly hopSeconds: number,
    sink: MidiSink,
  ) {
    this.tracker = new LiveNoteTracker(hopSeconds, this.options)
    this.encoder = new MidiEncoder(hopSeconds, sink)
  }

  /** Safe in mid-note. @param allowedNotes The keys to snap to, as a mask. */
  configure(settings: MidiSettings & { tuningHz: number }, allowedNotes: number): void {
    const { options } = this
    options.certainty = settings.certainty
    options.tuningHz = settings.tuningHz
    options.allowedNotes = allowedNotes
    options.reachSemitones = bendRangeOf(settings)
    options.bendsToPitch = MIDI_PROFILES[settings.midiProfile].bends && allowedNotes === NO_NOTES
    this.tracker.configure(options)
    this.encoder.configure(settings)
  }

  process(frame: VoiceFrame): void {
    const { tracker, gesture } = this
    tracker.process(frame)
    this.restSeconds = tracker.sounding ? 0 : this.restSeconds + this.hopSeconds
    if (this.restSeconds > LONG_REST_SECONDS) this.encoder.forgetSetUp()

    gesture.sounding = tracker.sounding
    gesture.starts = tracker.starts
    if (tracker.sounding) {
      gesture.slurred = tracker.slurred
      gesture.key = tracker.key
      // Snapped to a scale, the note is in tune and only the wavering about it is bent.
      gesture.bendSemitones =
        tracker.pitch - (this.options.allowedNotes === NO_NOTES ? tracker.key : tracker.held.centre)
      readExpression(frame, gesture)
      // The tracker has waited for the level to stop climbing, and no forecast of the peak does better than that level.
      // The tilt is left out: so early in a note it is the consonant's, or still the last note's.
      gesture.peakEffort = Math.max(0, Math.min(1, frame.dynamics || 0))
    }
    this.encoder.process(gesture)
  }

  /** Silences the receiver at once. A voice that goes on singing starts a new note. */
  panic(): void {
    this.tracker.endNote()
    this.encoder.panic()
  }

  /** Ends the note and leaves the receiver as a keyboard player expects it. Playing may go on afterwards. */
  finish(): void {
    this.tracker.endNote()
    this.encoder.finish()
  }
}
