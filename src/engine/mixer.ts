import { Limiter } from '../dsp/limiter.js'
import { nextPowerOfTwo } from '../dsp/math.js'
import { Ramp } from '../dsp/ramp.js'
import { Room } from '../dsp/room.js'
import { dbToGain } from '../dsp/units.js'
import type { VoiceFrame } from '../voice/frame.js'
import type { MixSettings } from './mix-settings.js'

/** A fader's full swing: at once to the hand, yet no click. */
const FADER_SECONDS = 0.02
/** The gate on consonants must shut within the first period or so of the vowel. */
const CONSONANT_SECONDS = 0.004

/** Mixes the instrument with the voice, its consonants and the room, and keeps the sum from clipping. */
export class Mixer {
  /** The caller puts a stretch of each in these two, which `process` uses up, and finds their mix in `output`. */
  readonly instrument: Float32Array
  readonly voice: Float32Array
  readonly output: Float32Array

  private readonly sent: Float32Array
  private readonly voiceLine: Float32Array
  private voiceAt = 0
  private readonly dry: Ramp
  private readonly consonants: Ramp
  private readonly roomSend: Ramp
  private readonly volume: Ramp
  private readonly room: Room
  private readonly limiter: Limiter
  private passesConsonants = false

  /** @param voiceDelaySamples Holds the voice back, to keep it in step with the instrument. */
  constructor(sampleRateHz: number, longestCount: number, private readonly voiceDelaySamples: number, settings: MixSettings) {
    const buffer = (): Float32Array => new Float32Array(longestCount)
    const fader = (): Ramp => new Ramp(0, FADER_SECONDS * sampleRateHz)
    this.instrument = buffer()
    this.voice = buffer()
    this.output = buffer()
    this.sent = buffer()
    this.voiceLine = new Float32Array(nextPowerOfTwo(voiceDelaySamples + 1))
    this.dry = fader()
    this.roomSend = fader()
    this.volume = fader()
    this.consonants = new Ramp(0, CONSONANT_SECONDS * sampleRateHz)
    this.room = new Room(sampleRateHz)
    this.limiter = new Limiter(sampleRateHz)
    this.configure(settings)
    for (const ramp of [this.dry, this.roomSend, this.volume]) ramp.value = ramp.target
  }

  configure({ unvoiced, dry, room, volumeDb, mute, bypass }: MixSettings): void {
    this.passesConsonants = unvoiced === 'pass'
    this.dry.target = bypass ? 1 : dry
    this.roomSend.target = bypass ? 0 : room
    this.volume.target = mute ? 0 : dbToGain(volumeDb)
  }

  /** Opens the consonants' gate between notes, for what stands above the room's noise. */
  follow(frame: VoiceFrame): void {
    const isConsonant = this.passesConsonants && frame.promptPitchHz === 0 && frame.energyDb > frame.gateDb
    this.consonants.target = isConsonant ? 1 - this.dry.target : 0
  }

  process(count: number): void {
    const { instrument: bus, voice, output } = this
    this.delayVoice(count)
    this.dry.add(voice, bus, count)
    this.consonants.add(voice, bus, count)
    if (!this.roomSend.isShut || this.room.isRinging) {
      this.sent.fill(0)
      this.roomSend.add(bus, this.sent, count)
      this.room.add(this.sent, bus, count)
    }
    output.fill(0)
    this.volume.add(bus, output, count)
    this.limiter.process(output, count)
  }

  private delayVoice(count: number): void {
    const { voice, voiceLine, voiceAt, voiceDelaySamples } = this
    const mask = voiceLine.length - 1
    for (let n = 0; n < count; n++) {
      voiceLine[(voiceAt + n) & mask] = voice[n]
      voice[n] = voiceLine[(voiceAt + n - voiceDelaySamples) & mask]
    }
    this.voiceAt = (voiceAt + count) & mask
  }
}
