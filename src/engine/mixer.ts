// @core Compiled to WebAssembly, under the rules in docs/core.md.
import type { Int } from '../wasm/int.js'
import { Limiter } from '../dsp/limiter.js'
import { LevelMeter } from '../dsp/meter.js'
import { Ramp } from '../dsp/ramp.js'
import { Room } from '../dsp/room.js'
import { dbToGain } from '../dsp/units.js'
import { addRamped, crossfade } from '../wasm/vectors.js'
import type { VoiceFrame } from '../voice/frame.js'
import type { MixSetup } from './setup.js'

/** A fader's full swing: at once to the hand, yet no click. */
const FADER_SECONDS = 0.02
/** The gate on consonants must shut within the first period or so of the vowel. */
const CONSONANT_SECONDS = 0.004

/** Mixes the instrument with the voice, its consonants and the room, and keeps the sum from clipping. */
export class Mixer {
  /** The hop that `process` last mixed. While nothing has a place in stereo, all three are one array. */
  readonly mono: Float32Array
  left: Float32Array
  right: Float32Array
  readonly meter: LevelMeter

  private readonly wideLeft: Float32Array
  private readonly wideRight: Float32Array
  private readonly scratch: Float32Array
  /** The voice of late, oldest first. Its first hop is what is heard next. */
  private readonly voice: Float32Array
  private readonly dry: Ramp
  private readonly consonants: Ramp
  private readonly roomSend: Ramp
  private readonly volume: Ramp
  private readonly sideVolume: Ramp
  private readonly room: Room
  /** The first serves the left channel too. */
  private readonly limiter: Limiter
  private readonly rightLimiter: Limiter
  private passesConsonants = false

  /** @param voiceDelaySamples Holds the voice back, by a hop or more, to keep it in step with the instrument. */
  constructor(sampleRateHz: number, hopSamples: Int, voiceDelaySamples: Int, setup: MixSetup) {
    const mono = new Float32Array(hopSamples)
    this.mono = mono
    this.left = mono
    this.right = mono
    this.wideLeft = new Float32Array(hopSamples)
    this.wideRight = new Float32Array(hopSamples)
    this.meter = new LevelMeter(hopSamples / sampleRateHz)
    this.scratch = new Float32Array(hopSamples)
    this.voice = new Float32Array(voiceDelaySamples)
    this.dry = new Ramp(FADER_SECONDS * sampleRateHz)
    this.roomSend = new Ramp(FADER_SECONDS * sampleRateHz)
    this.volume = new Ramp(FADER_SECONDS * sampleRateHz)
    this.sideVolume = new Ramp(FADER_SECONDS * sampleRateHz)
    this.consonants = new Ramp(CONSONANT_SECONDS * sampleRateHz)
    this.room = new Room(sampleRateHz)
    this.limiter = new Limiter(sampleRateHz)
    this.rightLimiter = new Limiter(sampleRateHz)
    this.configure(setup)
    this.dry.jump()
    this.roomSend.jump()
    this.volume.jump()
  }

  configure({ passesConsonants, dry, room, volumeDb, mute, bypass }: MixSetup): void {
    this.passesConsonants = passesConsonants
    this.dry.target = bypass ? 1 : dry
    this.roomSend.target = bypass ? 0 : room
    this.volume.target = this.sideVolume.target = mute ? 0 : dbToGain(volumeDb)
  }

  /**
   * Mixes the players' next hop, given the voice's last one and the frame that came of it.
   * @param side The left channel's difference from `middle`, and the right's with its sign turned.
   */
  process(middle: Float32Array, side: Float32Array | null, lastVoice: Float32Array, frame: VoiceFrame): void {
    const { scratch, voice, mono } = this
    voice.copyWithin(0, lastVoice.length)
    voice.set(lastVoice, voice.length - lastVoice.length)
    const isConsonant = this.passesConsonants && frame.promptPitchHz === 0 && frame.energyDb > frame.gateDb
    this.consonants.target = isConsonant ? 1 - this.dry.target : 0

    mono.set(middle)
    this.dry.add(voice, mono)
    this.consonants.add(voice, mono)
    if (!this.roomSend.isShut || this.room.isRinging) {
      scratch.fill(0)
      this.roomSend.add(mono, scratch)
      this.room.add(scratch, mono, mono.length)
    }
    this.volume.scale(mono, scratch)
    if (side) {
      this.widen(side)
    } else {
      this.sideVolume.jump()
      this.limiter.process(mono)
      this.left = this.right = mono
    }
    this.meter.process(mono)
  }

  private widen(side: Float32Array): void {
    const { scratch, mono, wideLeft, wideRight } = this
    scratch.fill(0)
    this.sideVolume.add(side, scratch)
    wideLeft.set(mono)
    wideRight.set(mono)
    addRamped(scratch, 1, 1, wideLeft)
    addRamped(scratch, -1, -1, wideRight)
    this.limiter.process(wideLeft)
    this.rightLimiter.process(wideRight)
    crossfade(wideLeft, wideRight, 0.5, mono)
    this.left = wideLeft
    this.right = wideRight
  }
}
