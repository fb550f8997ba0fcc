// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { HIT_SECONDS } from '../drums/hit-rules.js'
import { LiveHits } from '../drums/live-hits.js'
import { type KitModel, NO_SOUND } from '../drums/model.js'
import type { KitSetup } from '../drums/setup.js'
import { DRUM_CHANNEL, NOTE_OFF, NOTE_ON, RELEASE_VELOCITY } from '../midi/messages.js'
import { velocityOf } from '../midi/scaling.js'
import type { MidiSink } from '../midi/sink.js'
import type { VoiceFrame } from '../voice/frame.js'
import type { Int } from '../wasm/int.js'

export const NO_KEY = -1

/** Plays drums from the voice as it is heard, and says what is left for the instrument. */
export class DrumPerformer {
  /** The key that this hop strikes, or `NO_KEY`. */
  key: Int = NO_KEY
  /** Whether the instrument may play this hop's frame. */
  leavesVoice = true
  readonly hits: LiveHits
  private readonly hitHops: Int
  private heldKey: Int = NO_KEY
  private hopsLeft: Int = 0

  constructor(sampleRateHz: number, hopSamples: Int, model: KitModel, private readonly sink: MidiSink | null) {
    this.hits = new LiveHits(sampleRateHz, hopSamples, model)
    this.hitHops = Math.round((HIT_SECONDS * sampleRateHz) / hopSamples) | 0
  }

  /** @param isPlayed False strikes nothing, as under bypass. */
  process(hop: Float32Array, frame: VoiceFrame, setup: KitSetup, isPlayed: boolean): void {
    const { hits, sink } = this
    const hasDrums = setup.playsDrums && hits.model.soundCount > 0
    if (this.heldKey !== NO_KEY && --this.hopsLeft === 0) this.finish()
    this.key = NO_KEY
    this.leavesVoice = true
    if (!hasDrums) return
    hits.yieldsToSinging = setup.playsInstrument
    hits.process(hop, frame)
    this.leavesVoice = setup.playsInstrument && !hits.ownsVoice
    if (hits.sound === NO_SOUND || !isPlayed) return
    this.finish()
    this.key = this.heldKey = hits.model.keys[hits.sound] | 0
    this.hopsLeft = this.hitHops
    if (sink) sink.send(NOTE_ON | DRUM_CHANNEL, this.key, velocityOf(hits.force))
  }

  /** Ends the last hit's note. Playing may go on afterwards. */
  finish(): void {
    const { sink } = this
    if (sink && this.heldKey !== NO_KEY) sink.send(NOTE_OFF | DRUM_CHANNEL, this.heldKey, RELEASE_VELOCITY)
    this.heldKey = NO_KEY
  }
}
