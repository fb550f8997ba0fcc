// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { clamp } from '../dsp/math.js'
import { NO_NOTES } from '../music/scale.js'
import type { VoiceFrame } from '../voice/frame.js'
import { LiveNoteTracker } from '../voice/notes/live/tracker.js'
import { MidiEncoder } from '../midi/encoder.js'
import { NoteState } from '../midi/note-state.js'
import type { MidiSetup } from '../midi/setup.js'
import type { MidiSink } from '../midi/sink.js'
import { readExpression } from './expression.js'

/** Longer than a breath, and shorter than it takes to arm a track and start singing again. */
const LONG_REST_SECONDS = 2

/** Plays a MIDI instrument from the voice as it is sung: frames in, messages out, with no look-ahead. */
export class MidiPerformer {
  readonly encoder: MidiEncoder
  private readonly tracker: LiveNoteTracker
  private readonly state = new NoteState()
  private isSnapped = false
  private restSeconds = 0

  constructor(private readonly hopSeconds: number, sink: MidiSink, setup: MidiSetup) {
    this.tracker = new LiveNoteTracker(hopSeconds)
    this.encoder = new MidiEncoder(hopSeconds, sink, setup)
    this.configure(setup)
  }

  /** Safe in mid-note. */
  configure(setup: MidiSetup): void {
    const { certainty, tuningHz, allowedNotes, bendRangeSemitones, bends } = setup
    this.isSnapped = allowedNotes !== NO_NOTES
    this.tracker.configure(certainty, tuningHz, allowedNotes, bendRangeSemitones, bends && !this.isSnapped)
    this.encoder.configure(setup)
  }

  process(frame: VoiceFrame): void {
    const { tracker, state } = this
    tracker.process(frame)
    this.restSeconds = tracker.sounding ? 0 : this.restSeconds + this.hopSeconds
    if (this.restSeconds > LONG_REST_SECONDS) this.encoder.forgetSetUp()

    state.sounding = tracker.sounding
    state.starts = tracker.starts
    if (tracker.sounding) {
      state.slurred = tracker.slurred
      state.key = tracker.key
      // Snapped to a scale, the note is in tune and only the wavering about it is bent.
      state.bendSemitones = tracker.pitch - (this.isSnapped ? tracker.centre : tracker.key)
      readExpression(frame, state)
      // The tracker has waited for the level to stop climbing, and no forecast of the peak does better than that level.
      // The tilt is left out: so early in a note it is the consonant's, or still the last note's.
      state.peakEffort = clamp(frame.dynamics || 0, 0, 1)
    }
    this.encoder.process(state)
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
