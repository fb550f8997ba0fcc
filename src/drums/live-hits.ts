// @core Compiled to WebAssembly, under the rules in docs/core.md.
import { share } from '../dsp/math.js'
import type { VoiceFrame } from '../voice/frame.js'
import type { Int } from '../wasm/int.js'
import { HitBands } from './bands.js'
import { Burst, PROMPT_SLICES } from './burst.js'
import { BurstDetector } from './burst-detector.js'
import { LEAST_GAP_SECONDS, PHRASE_SECONDS, forceOfHit, isGhost, isLikeSound, isSequel } from './hit-rules.js'
import { type KitModel, KitMatch, NO_SOUND } from './model.js'

/** A doubtful burst is heard for 40 ms at most. A late drum is better than a wrong one, up to a point. */
const MOST_SLICES = 6
/** Bursts come far enough apart that no more are ever undecided at once. */
const MOST_UNDECIDED = 2
/** The microphone's gain is taken to be the mean of about this many hits, so that accents and short swells remain. */
const GAIN_HITS = 32
/** After a rest this long, the gain may have been turned down, and nothing is too soft to be a hit. */
const GHOST_SECONDS = 4
/** Once a pitch has lasted this long it is a note, and what follows within the gap is the next syllable's consonant. */
const NOTE_SECONDS = 0.08
const SYLLABLE_GAP_SECONDS = 0.05
/** A burst that comes within this long of a hit is part of a pattern. Any other may open a phrase. */
const PATTERN_SECONDS = 1
/** A syllable rises by less than this at its steepest, or is already more periodic than this. A hit seldom does. */
const ABRUPT_DB = 5
const VOWEL_PERIODICITY = 0.7
/** For this long after a note, a first hit is heard out, since the "d" of "du" begins as a hi-hat does. */
const SINGING_SECONDS = 2

class Candidate {
  readonly burst = new Burst()
  readonly match: KitMatch
  isOpen = false
  startSeconds = 0

  constructor(model: KitModel) {
    this.match = new KitMatch(model)
  }
}

/** Names a beatboxer's hits as they are made: after 16 ms if the sound is plain, and later if it is in doubt. */
export class LiveHits {
  /** The sound that this hop names, or `NO_SOUND`, and how hard it was made. */
  sound: Int = NO_SOUND
  force = 0
  /** Whether the voice is making a hit, or may be, and so must not play an instrument. */
  ownsVoice = false
  /** False when nothing is sung, so that a hit may come at any time. */
  yieldsToSinging = true

  private readonly bands: HitBands
  private readonly detector = new BurstDetector()
  private readonly candidates: Candidate[] = []
  private readonly hopSeconds: number
  private seconds = 0
  private hitSeconds = -Infinity
  private ownedUntilSeconds = 0
  private sungSeconds = 0
  private noteEndSeconds = -Infinity
  /** How much louder the hits are than the kit's examples were. The examples count as the first hit. */
  private gainDb = 0
  private gainHits = 1

  constructor(sampleRateHz: number, hopSamples: Int, readonly model: KitModel) {
    this.bands = new HitBands(sampleRateHz, hopSamples)
    this.hopSeconds = hopSamples / sampleRateHz
    for (let n = 0; n < MOST_UNDECIDED; n++) this.candidates.push(new Candidate(model))
  }

  /** Call it when the model has been rewritten. */
  reset(): void {
    for (let n = 0; n < MOST_UNDECIDED; n++) this.candidates[n].isOpen = false
    this.gainDb = 0
    this.gainHits = 1
  }

  /** Takes a hop of the voice, and the frame that came of it. */
  process(hop: Float32Array, frame: VoiceFrame): void {
    const { bands, candidates } = this
    this.seconds += this.hopSeconds
    this.sound = NO_SOUND
    bands.process(hop)
    if (this.detector.process(bands)) this.open(candidates[candidates[0].isOpen ? 1 : 0])
    let isUndecided = false
    for (let n = 0; n < MOST_UNDECIDED; n++) {
      const candidate = candidates[n]
      if (candidate.isOpen && candidate.burst.process(bands, this.detector.riseDb, frame)) this.judge(candidate, frame)
      isUndecided ||= candidate.isOpen
    }
    // A note that has begun is not broken off for a doubt.
    this.ownsVoice = this.seconds < this.ownedUntilSeconds || (isUndecided && this.sungSeconds === 0)
    this.sungSeconds = frame.promptPitchHz > 0 && !this.ownsVoice ? this.sungSeconds + this.hopSeconds : 0
    if (this.sungSeconds > NOTE_SECONDS) this.noteEndSeconds = this.seconds
  }

  private open(candidate: Candidate): void {
    if (this.yieldsToSinging && this.seconds - this.noteEndSeconds < SYLLABLE_GAP_SECONDS) return
    candidate.burst.reset()
    candidate.match.reset()
    candidate.isOpen = true
    candidate.startSeconds = this.seconds
  }

  /** How much the burst, and the time at which it came, suggest a sung syllable. */
  private doubtOf(candidate: Candidate, frame: VoiceFrame): number {
    const { burst, startSeconds } = candidate
    const isInPhrase = startSeconds - this.noteEndSeconds < PHRASE_SECONDS
    if (!this.yieldsToSinging || (!isInPhrase && startSeconds - this.hitSeconds < PATTERN_SECONDS)) return 0
    return 2 * share(burst.riseDb, ABRUPT_DB, 0) + share(frame.periodicity, VOWEL_PERIODICITY, 1)
  }

  private judge(candidate: Candidate, frame: VoiceFrame): void {
    const { burst, match, startSeconds } = candidate
    const { model } = this
    match.extend(burst.shape, burst.sliceCount)
    if (burst.sliceCount < PROMPT_SLICES) return
    const restSeconds = startSeconds - this.hitSeconds
    const overUsualDb = burst.levelDb - model.usualDb[match.nearest] - this.gainDb
    const isFaint = !burst.passesGate || (restSeconds < GHOST_SECONDS && isGhost(burst.levelDb - this.gainDb, model))
    const isLike = isLikeSound(match, this.doubtOf(candidate, frame))
    const isHit = !isFaint && isLike && !isSequel(burst, match, restSeconds)
    const wasSinging = this.noteEndSeconds > Math.max(this.hitSeconds, startSeconds - SINGING_SECONDS)
    const isSure = isHit && !(wasSinging && this.yieldsToSinging) && match.margin > model.sureMargin
    if (!isSure && burst.sliceCount < MOST_SLICES) return
    candidate.isOpen = false
    if (!isHit) return

    this.gainHits = Math.min(GAIN_HITS, this.gainHits + 1)
    this.gainDb += overUsualDb / this.gainHits
    this.sound = match.nearest
    this.force = forceOfHit(overUsualDb * (1 - 1 / this.gainHits))
    this.hitSeconds = startSeconds
    this.ownedUntilSeconds = startSeconds + Math.max(LEAST_GAP_SECONDS, model.pitchedSeconds[match.nearest])
  }
}
