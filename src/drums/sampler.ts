import { Limiter } from '../dsp/limiter.js'
import { smoothing } from '../dsp/math.js'
import { Room } from '../dsp/room.js'
import { dbToGain } from '../dsp/units.js'
import type { DrumSounds } from './sounds.js'

/** A crash rings through this many sixteenths. Beyond them the oldest drum, which is the faintest, gives way. */
const VOICE_COUNT = 24
/** More than this in one block is no music, and the rest are dropped. */
const MOST_WAITING = 128
/** There is one hi-hat, so each of its keys stops the others. */
const HI_HAT_KEYS = [42, 44, 46]
/** Time constants: quick enough to sound like a hand on the cymbal, and too slow to click. */
const CHOKE_SECONDS = 0.004
const FADER_SECONDS = 0.004
const INAUDIBLE_GAIN = 1e-5
/** The softest hit has this share of the loudest's velocity, whose square is the gain, as General MIDI has it. */
const SOFTEST_SHARE = 0.1
const NO_SAMPLES = new Float32Array(0)

class Voice {
  samples: Float32Array = NO_SAMPLES
  position = 0
  gain = 0.5
  /** Multiplies the gain at each sample. */
  decay = 0.5
  isHiHat = false
}

/** Plays recorded drums, to the sample, over what is already in a block. It makes no objects as it plays. */
export class DrumSampler {
  private readonly voices = Array.from({ length: VOICE_COUNT }, () => new Voice())
  /** The strikes of the next block, in order: key, force and sample for each. */
  private readonly waiting = new Float64Array(3 * MOST_WAITING)
  private waitingCount = 0
  private readonly limiters: Limiter[]
  private readonly chokeDecay: number
  private readonly faderStep: number
  private readonly sum: Float32Array
  private readonly room: Room
  /** What the room is sent of `sum`. */
  private readonly sent: Float32Array
  private roomGain = 0
  private gain = NaN
  private targetGain = 1

  /** @param mostSamples In one block. */
  constructor(private readonly sounds: DrumSounds, mostSamples: number) {
    const { sampleRateHz } = sounds
    this.limiters = [new Limiter(sampleRateHz), new Limiter(sampleRateHz)]
    this.chokeDecay = 1 - smoothing(1 / sampleRateHz, CHOKE_SECONDS)
    this.faderStep = smoothing(1 / sampleRateHz, FADER_SECONDS)
    this.sum = new Float32Array(mostSamples)
    this.sent = new Float32Array(mostSamples)
    this.room = new Room(sampleRateHz)
  }

  /** @param roomGain How much of the room is heard, from 0 to 1. */
  setMix(volumeDb: number, roomGain: number): void {
    this.roomGain = roomGain
    this.targetGain = dbToGain(volumeDb)
  }

  /** @param sample Its place in the next block. Strikes are given in order. */
  strike(key: number, force: number, sample: number): void {
    if (this.waitingCount === MOST_WAITING || !this.sounds.samples[key]?.length) return
    const at = 3 * this.waitingCount++
    this.waiting[at] = key
    this.waiting[at + 1] = force
    this.waiting[at + 2] = sample
  }

  /** Stops every drum as fast as can be done without a click. */
  damp(): void {
    this.waitingCount = 0
    for (let n = 0; n < VOICE_COUNT; n++) this.voices[n].decay = this.chokeDecay
  }

  /** Adds the next block in the middle, and keeps the sum from clipping. */
  addTo(left: Float32Array, right?: Float32Array): void {
    const { waiting, sum, targetGain, faderStep } = this
    sum.fill(0, 0, left.length)
    let from = 0
    for (let at = 0; at < 3 * this.waitingCount; at += 3) {
      const to = Math.max(from, Math.min(left.length, waiting[at + 2]))
      this.play(from, to)
      this.start(at)
      from = to
    }
    this.waitingCount = 0
    this.play(from, left.length)
    if (this.roomGain > 0 || this.room.isRinging) this.addRoom(left.length)

    let gain = Number.isNaN(this.gain) ? targetGain : this.gain
    for (let n = 0; n < left.length; n++) {
      gain = Math.abs(targetGain - gain) < INAUDIBLE_GAIN ? targetGain : gain + faderStep * (targetGain - gain)
      left[n] += gain * sum[n]
      if (right) right[n] += gain * sum[n]
    }
    this.gain = gain
    this.limiters[0].process(left)
    if (right) this.limiters[1].process(right)
  }

  /** The send needs no ramp: the room smears a step in it, and what is heard directly does not pass through it. */
  private addRoom(count: number): void {
    const { sum, sent, roomGain } = this
    for (let n = 0; n < count; n++) sent[n] = roomGain * sum[n]
    this.room.add(sent, sum, count)
  }

  private start(at: number): void {
    const { voices, waiting } = this
    const key = waiting[at]
    const isHiHat = HI_HAT_KEYS.includes(key)
    let chosen = voices[0]
    for (let n = 0; n < VOICE_COUNT; n++) {
      const voice = voices[n]
      if (isHiHat && voice.isHiHat) voice.decay = this.chokeDecay
      const isSpare = voice.samples === NO_SAMPLES || voice.position > chosen.position
      if (isSpare && chosen.samples !== NO_SAMPLES) chosen = voice
    }
    chosen.samples = this.sounds.samples[key]
    chosen.position = 0
    chosen.gain = (SOFTEST_SHARE + (1 - SOFTEST_SHARE) * waiting[at + 1]) ** 2
    chosen.decay = 1
    chosen.isHiHat = isHiHat
  }

  private play(from: number, to: number): void {
    const { sum, voices } = this
    for (let each = 0; each < VOICE_COUNT; each++) {
      const voice = voices[each]
      const { samples, decay } = voice
      let { position, gain } = voice
      for (let n = from; n < to && position < samples.length && gain > INAUDIBLE_GAIN; n++) {
        sum[n] += gain * samples[position++]
        gain *= decay
      }
      voice.position = position
      voice.gain = gain
      if (position >= samples.length || gain <= INAUDIBLE_GAIN) voice.samples = NO_SAMPLES
    }
  }
}
