import { kitSetup } from '../../drums/setup.js'
import { UserError } from '../../errors.js'
import type { Project } from '../../formats/project-model.js'
import { barBeats } from '../../score/notes.js'
import { STRAIGHT_PERCENT } from '../../score/score.js'
import { FASTEST_BPM } from '../../score/settings.js'
import type { AudioLine } from '../audio-line.js'
import { MOST_LAYERS } from '../audio/orders.js'
import type { Beatbox } from '../beatbox.js'
import type { KeyRelay } from '../key-relay.js'
import type { LiveSettings } from '../live-settings.js'
import type { LooperState } from '../messages.js'
import { beatOf, secondsOf } from '../transport/beats.js'
import type { Transport } from '../transport/transport.js'
import { KeyCapture, type KeyMessage, type VoiceBlock, VoiceCapture } from './capture.js'
import { type Layer, beatsOf, bpmOf, projectOf } from './layer.js'
import { Layers } from './layers.js'
import { LATE_BEATS, LONGEST_LOOP_SECONDS, LoopRecording } from './loop-recording.js'

/** The input of this long ago is kept, for a first note that comes before the pedal and for the gate to learn from. */
const PRE_ROLL_SECONDS = 3
/** A closed loop listens this much longer, for a last note that rings over the seam. */
const TAIL_SECONDS = 0.3
/** A shorter loop is a pedal that has bounced. */
const SHORTEST_LOOP_SECONDS = 0.75
/** A loop that sets the tempo is taken to be 1, 2, 4, 8... bars long: the fewest that make it at least this fast. */
const LEAST_FOUND_BPM = 75

/** A looper of notes. One pedal records, closes and overdubs, and a layer keeps the sound that it closed with. */
export class Looper {
  readonly layers: Layers
  private recording: LoopRecording | undefined
  /** Those that play already from a draft, by their layers' ids. */
  private readonly closing = new Map<number, LoopRecording>()
  private preRoll: (VoiceBlock | KeyMessage)[] = []
  /** The tempo that a loop has set. */
  private foundBpm: number | undefined
  private nextId = 1

  constructor(
    private readonly line: AudioLine,
    private readonly transport: Transport,
    private readonly sound: LiveSettings,
    private readonly beatbox: Beatbox,
    private readonly keyboard: KeyRelay,
    private readonly notify: (text: string) => void,
  ) {
    this.layers = new Layers(line, sound)
    keyboard.messages.add((...bytes) => this.add({ seconds: line.heardSeconds, bytes }))
    transport.breaks.add((isStart) => {
      this.interrupt()
      // Under a backing or a chart the loops keep their bars. Alone, they start from their own top.
      const keepsBars = transport.hasBacking || transport.chart !== undefined
      if (isStart) this.layers.rewind(keepsBars ? 0 : (this.layers.all.at(0)?.originBeat ?? 0))
    })
  }

  state(): LooperState {
    const { recording, layers, transport } = this
    const seconds = this.line.heardSeconds
    const recordedSeconds = recording ? seconds - recording.startSeconds : 0
    const idle = layers.all.length === 0 ? 'empty' : transport.pulse ? 'playing' : 'stopped'
    return {
      phase: !recording ? idle : recording.laps ? 'overdubbing' : recordedSeconds < 0 ? 'waiting' : 'recording',
      recordedSeconds: Math.max(0, recordedSeconds),
      canUndo: recording !== undefined || layers.canUndo,
      mostLayers: MOST_LAYERS,
      longestSeconds: LONGEST_LOOP_SECONDS,
      layers: layers.states(transport.beatAt(seconds)),
    }
  }

  /** The layers, for the editor. Null when there are none. */
  project(): Project | null {
    const { all } = this.layers
    return all.length === 0 ? null : projectOf(all, this.transport.settings.bpm ?? bpmOf(all[0]))
  }

  /** Begins a layer, or closes the one that is being recorded. With the loops stopped, it starts them. */
  pedal(): void {
    if (this.recording) this.close(this.recording, this.line.heardSeconds)
    else if (this.layers.all.length > 0 && !this.transport.pulse) this.transport.start()
    else this.begin()
  }

  /** Drops the layer that is being recorded, or else takes back the last layer or clearing. */
  undo(): void {
    if (this.recording) this.recording = undefined
    else this.layers.undo(this.transport.pulse && this.transport.beatAt(this.line.seconds))
    this.reviewTempo()
  }

  /** Clears one layer, or with no id all of them. */
  clear(id?: number): void {
    if (id === undefined) this.recording = undefined
    for (const [closingId, recording] of this.closing) this.finish(closingId, recording)
    this.layers.clear(id)
    this.reviewTempo()
  }

  /** Mutes the newest layer, or brings it back. */
  async muteNewest(): Promise<void> {
    const layer = this.layers.all.at(-1)
    if (layer) await this.layers.change(layer.id, { muted: !layer.muted })
  }

  /** Takes each block of the voice, and each message of a keyboard that plays the instrument. */
  add(input: VoiceBlock | KeyMessage): void {
    this.preRoll.push(input)
    while (this.preRoll[0].seconds < input.seconds - PRE_ROLL_SECONDS) this.preRoll.shift()
    this.recording?.add(input)
    for (const recording of this.closing.values()) recording.add(input)
  }

  /** Call it after each report. @param inputSeconds How far the input has been heard, less the round trip. */
  follow(inputSeconds: number, isSounding: boolean): void {
    for (const [id, recording] of this.closing) {
      if (inputSeconds > recording.endSeconds + TAIL_SECONDS) this.finish(id, recording)
      else recording.follow(inputSeconds, isSounding, this.sound.snappedNotes)
    }
    const { recording } = this
    if (!recording) return
    recording.follow(inputSeconds, isSounding, this.sound.snappedNotes)
    if (this.line.heardSeconds < recording.startSeconds + LONGEST_LOOP_SECONDS) return
    this.notify(`The loop is closed, since it has reached the longest, ${LONGEST_LOOP_SECONDS} seconds.`)
    this.close(recording, recording.startSeconds + LONGEST_LOOP_SECONDS)
  }

  /** The clock stops, or the audio goes. What has been closed is kept, and a layer that is still open is dropped. */
  interrupt(): void {
    if (this.recording) this.notify('The layer that was being recorded is dropped.')
    this.recording = undefined
    for (const [id, recording] of this.closing) this.finish(id, recording)
  }

  /** Tells a fresh audio thread, whose time begins again. */
  brief(): void {
    this.preRoll = []
    this.layers.brief()
  }

  private begin(): void {
    const { line, transport, sound, layers } = this
    const [slot, { sampleRateHz }] = [layers.freeSlot(), line]
    if (sampleRateHz === undefined) throw new UserError('There is no audio to record a loop from.')
    if (slot === undefined) throw new UserError(`The looper holds ${MOST_LAYERS} layers. Clear one to record another.`)
    const hasTempo = transport.settings.bpm !== null
    const isStopped = !transport.pulse
    if (hasTempo && isStopped) transport.start()
    const shortest = layers.all.toSorted((a, b) => beatsOf(a) - beatsOf(b)).at(0)
    const laps = shortest && { originBeat: shortest.originBeat, beats: beatsOf(shortest) }
    const seconds = Math.max(line.heardSeconds, ...[...this.closing.values()].map(({ endSeconds }) => endSeconds))
    const startSeconds = hasTempo && !laps ? this.barLineFor(seconds) : seconds
    const capture = sound.playsKeys
      ? new KeyCapture(this.keyboard)
      : new VoiceCapture(sampleRateHz, sound.settings, sound.profile, line.roundTripSeconds, this.beatbox.model)
    this.recording = new LoopRecording(capture, slot, startSeconds, laps, kitSetup(sound.settings))
    // The layer's engine takes in its instrument now, so that it is ready at the seam.
    layers.patch({ slot, ...sound.layerSound })
    for (const input of this.preRoll) this.recording.add(input)
  }

  /** The bar line that a pedal at this time is meant for: the next, or one that has only just gone. */
  private barLineFor(seconds: number): number {
    const { pulse, meter } = this.transport
    if (!pulse) return seconds
    const bar = barBeats(meter)
    const late = Math.min(LATE_BEATS, bar / 2)
    return secondsOf(pulse, Math.max(0, bar * Math.ceil((beatOf(pulse, seconds) - late) / bar)))
  }

  private close(recording: LoopRecording, seconds: number): void {
    const { transport } = this
    const setsTempo = !recording.laps && (transport.settings.bpm === null || !transport.pulse)
    const endSeconds = setsTempo || recording.laps ? seconds : this.barLineFor(seconds)
    const lengthSeconds = endSeconds - recording.startSeconds
    const bar = barBeats(transport.meter)
    this.recording = undefined
    if (lengthSeconds < Math.max(SHORTEST_LOOP_SECONDS, setsTempo ? (60 * bar) / FASTEST_BPM : 0)) {
      return this.notify('That was too short for a loop, so it is dropped.')
    }
    recording.endSeconds = endSeconds
    recording.kit = kitSetup(this.sound.settings)
    if (setsTempo) {
      const oneBarBpm = (60 * bar) / lengthSeconds
      const bars = 2 ** Math.max(0, Math.ceil(Math.log2(LEAST_FOUND_BPM / oneBarBpm)))
      transport.countFrom({ seconds: endSeconds, beat: 0, bpm: bars * oneBarBpm })
      this.foundBpm = bars * oneBarBpm
    }
    const layer: Layer = {
      ...recording.lap(transport, seconds, false),
      ...this.sound.layerSound,
      id: this.nextId++,
      slot: recording.slot,
      muted: false,
      grid: null,
      swingPercent: STRAIGHT_PERCENT,
    }
    this.layers.add(layer)
    this.closing.set(layer.id, recording)
  }

  /** Replaces a layer's draft with all of its notes. */
  private finish(id: number, recording: LoopRecording): void {
    this.closing.delete(id)
    const layer = this.layers.find(id)
    if (!layer) return
    const lap = recording.lap(this.transport, this.line.heardSeconds, true)
    if (lap.score.tracks.some(({ notes }) => notes.length > 0)) return this.layers.put({ ...layer, ...lap })
    this.notify('No notes were heard, so no layer is kept.')
    this.layers.forget(id)
    this.reviewTempo()
  }

  /** A tempo that a loop has set goes with the last layer, and comes back with it. */
  private reviewTempo(): void {
    const { transport, layers } = this
    if (layers.all.length > 0 && transport.settings.bpm === null) {
      this.foundBpm = bpmOf(layers.all[0])
      transport.change({ bpm: this.foundBpm })
    } else if (layers.all.length === 0 && transport.settings.bpm === this.foundBpm) {
      this.foundBpm = undefined
      if (!transport.hasBacking) transport.stop()
      transport.change({ bpm: null })
    }
  }
}
