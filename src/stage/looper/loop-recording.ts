import { HIT_SECONDS } from '../../drums/hit-rules.js'
import type { KitSetup } from '../../drums/setup.js'
import { barBeats, byStart, retimed } from '../../score/notes.js'
import { EMPTY_SCORE, type Meter, type Note } from '../../score/score.js'
import type { Transport } from '../transport/transport.js'
import type { Capture, Captured, KeyMessage, VoiceBlock } from './capture.js'
import type { Layer } from './layer.js'

export const LONGEST_LOOP_SECONDS = 120
/** A note that begins up to this long before a pedal or a bar line, and lasts well past it, was meant for after it. */
const EARLY_SECONDS = 0.2
/** A pedal up to this long after a bar line was meant for it. */
export const LATE_BEATS = 1
/** The notes are first found this long after the loop's first sound, so that they are ready at the seam. */
const DRAFT_SECONDS = 2
/** Rounding must not make a loop of exactly one lap into two. */
const MARGIN_LAPS = 1e-3

/** The laps into which an overdub is fitted. */
export interface Laps {
  originBeat: number
  beats: number
}

/** The moment to which a note belongs. */
const momentOf = ({ startSeconds, endSeconds }: Note): number =>
  Math.min((startSeconds + endSeconds) / 2, startSeconds + EARLY_SECONDS)

/** A hit has no length to say which side of a line it was meant for. One that is this early was meant for the line. */
const EARLY_HIT_SECONDS = 0.07
const lengthened = (hit: Note): Note => ({ ...hit, endSeconds: hit.startSeconds + 2 * EARLY_HIT_SECONDS })
const shortened = (hit: Note): Note => ({ ...hit, endSeconds: hit.startSeconds + HIT_SECONDS })

/** One layer, from the pedal that begins it until its last note has been heard out. Times are the audio thread's. */
export class LoopRecording {
  /** Infinity until the pedal closes it. */
  endSeconds = Infinity
  /** When the allowed notes changed, and to what. */
  private readonly scales: { seconds: number; notes: number }[] = []
  private firstSoundSeconds = Infinity
  private draft: Captured | undefined

  /**
   * @param laps Undefined for the first layer, whose length is the pedal's to say.
   * @param kit Like the rest of a layer's sound, it is the one in force as the layer is closed.
   */
  constructor(
    private readonly capture: Capture,
    readonly slot: number,
    readonly startSeconds: number,
    readonly laps: Laps | undefined,
    public kit: KitSetup,
  ) {}

  add(input: VoiceBlock | KeyMessage): void {
    this.capture.add(input)
  }

  /** Call it often, with whether the instrument is sounding and the notes that it snaps to. */
  follow(seconds: number, isSounding: boolean, allowedNotes: number): void {
    if (allowedNotes !== this.scales.at(-1)?.notes) this.scales.push({ seconds, notes: allowedNotes })
    if (isSounding && seconds >= this.startSeconds) this.firstSoundSeconds = Math.min(this.firstSoundSeconds, seconds)
    if (seconds > this.firstSoundSeconds + DRAFT_SECONDS) this.draft ??= this.capture.notes(seconds, this.kit)
  }

  /**
   * Lays the notes out as one lap, once `endSeconds` is set and the transport runs.
   * @param isFinal False gives only the first notes, but at once, however long the recording is.
   */
  lap(
    transport: Transport,
    seconds: number,
    isFinal: boolean,
  ): Pick<Layer, 'score' | 'originBeat' | 'fromBeat' | 'allowedNotes'> {
    const { meter, pulse } = transport
    const bpm = pulse?.bpm ?? EMPTY_SCORE.tempo[0].bpm
    const heard = (isFinal ? undefined : this.draft) ?? this.capture.notes(seconds, this.kit)
    const isWithin = (note: Note): boolean => momentOf(note) >= this.startSeconds && momentOf(note) < this.endSeconds
    const sung = heard.notes.filter(isWithin)
    const struck = heard.hits.map(lengthened).filter(isWithin)
    const { originBeat, beats } = this.fit([...sung, ...struck].sort(byStart), transport, meter, bpm)
    const secondsIn = (time: number): number => ((transport.beatAt(time) - originBeat) * 60) / bpm
    const notes = sung.map((note) => retimed(note, secondsIn))
    const hits = struck.map((hit) => shortened(retimed(hit, secondsIn)))
    const tracks = [{ name: 'Loop', notes }, { name: 'Drums', isDrums: true, notes: hits }]
    const scales = this.scales.map((scale) => ({ ...scale, seconds: secondsIn(scale.seconds) }))
    const tempo = [{ seconds: 0, beat: 0, bpm }]
    return {
      score: { ...EMPTY_SCORE, tempo, meter, tracks, seconds: (60 * beats) / bpm },
      allowedNotes: (note) => (scales.findLast((scale) => scale.seconds <= momentOf(note)) ?? scales[0])?.notes ?? 0,
      // It was heard live on its first lap.
      originBeat: originBeat + beats,
      fromBeat: -Infinity,
    }
  }

  /** An overdub begins with the lap of its first note, and has as many laps as were sung or waited out from there. */
  private fit(sung: readonly Note[], transport: Transport, meter: Meter, bpm: number): Laps {
    const [startBeat, endBeat] = [transport.beatAt(this.startSeconds), transport.beatAt(this.endSeconds)]
    if (!this.laps) {
      const onBarLine = (beat: number): number => barBeats(meter) * Math.round(beat / barBeats(meter))
      const originBeat = onBarLine(startBeat)
      return { originBeat, beats: Math.max(barBeats(meter), onBarLine(endBeat) - originBeat) }
    }
    const { originBeat, beats } = this.laps
    const lapAt = (beat: number): number => (beat - originBeat) / beats
    const starts = sung.map(({ startSeconds }) => lapAt(transport.beatAt(startSeconds)))
    const first = Math.floor(lapAt(sung.length > 0 ? transport.beatAt(momentOf(sung[0])) : startBeat))
    const sungLaps = sung.length > 0 ? Math.ceil(starts[starts.length - 1] - starts[0] + MARGIN_LAPS) : 1
    const mostLaps = Math.max(1, Math.floor((LONGEST_LOOP_SECONDS * bpm) / 60 / beats))
    const count = Math.min(mostLaps, Math.max(sungLaps, Math.floor(lapAt(endBeat + LATE_BEATS)) - first))
    return { originBeat: originBeat + first * beats, beats: count * beats }
  }
}
