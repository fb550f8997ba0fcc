import { type Pattern, patternOf, strikeBetween } from '../drums/pattern.js'
import type { DrumSounds } from '../drums/sounds.js'
import type { Instrument } from '../instrument/instrument.js'
import { NO_NOTES } from '../music/scale.js'
import { ANTICIPATION_SECONDS, type Tonality } from '../player/harmonize.js'
import type { Note } from '../score/score.js'
import { Engine } from './engine.js'
import { type Lineup, sectionVoicesOf } from './lineup.js'
import type { Settings } from './settings.js'
import { type EngineSetup, type SetupOptions, type Singer, engineSetup } from './setup.js'

/** All that says how one voice or part of a file is to sound. */
export interface Performance extends Omit<SetupOptions, 'chordNotes'> {
  settings: Settings
  lineup: Lineup<Instrument>
  singer?: Singer
  /** Without these, drums are silent. */
  drums?: DrumSounds
  /** A chart's chord at each time. It gives the same object for as long as the chord lasts. */
  tonalityAt?: (seconds: number) => Tonality
}

/** An engine with just the players that a performance needs, which follows its chart as it runs. */
export class OfflineEngine extends Engine {
  private tonality: Tonality | undefined
  private originSeconds = 0
  private hops = 0
  /** Its times are in samples, so that no hit's place depends on the blocks. */
  private pattern: Pattern | undefined
  private sample = 0

  constructor(sampleRateHz: number, private readonly performance: Performance, lines: number, hearsVoice: boolean) {
    const { lineup, settings } = performance
    const sectionVoices = sectionVoicesOf(settings)
    super(sampleRateHz, lineup.lead, setupOf(performance), undefined, { lines, sectionVoices, hearsVoice })
    this.replaceLineup(lineup)
    if (performance.drums) this.setDrumSounds(performance.drums)
    if (performance.tonalityAt) this.onFrame = () => this.followChart()
  }

  /** The time of the chart and the drums at the engine's next sample. */
  set chartSeconds(seconds: number) {
    this.originSeconds = seconds
    this.hops = 0
    this.sample = Math.round(seconds * this.sampleRateHz)
    this.drums?.damp()
  }

  /** Goes on from the same time with these drum notes. */
  setHits(notes: readonly Note[]): void {
    this.pattern = patternOf(notes, (seconds) => Math.round(seconds * this.sampleRateHz))
  }

  followChart(): void {
    const { performance } = this
    const tonality = performance.tonalityAt?.(this.originSeconds + this.hops++ * this.hopSeconds + ANTICIPATION_SECONDS)
    if (tonality !== this.tonality) this.configure(setupOf(performance, tonality))
    this.tonality = tonality
  }

  protected override exchange(input: Float32Array, output: Float32Array, right: Float32Array | undefined): void {
    const { pattern, drums, sample } = this
    this.sample += input.length
    if (pattern && drums) strikeBetween(pattern, sample, this.sample, sample, 1, drums)
    super.exchange(input, output, right)
  }
}

function setupOf(performance: Performance, tonality?: Tonality): EngineSetup {
  const { settings, singer, playsNotes, transposeSemitones } = performance
  const options = { playsNotes, transposeSemitones, chordNotes: tonality?.chordNotes }
  return engineSetup(settings, singer, tonality?.allowedNotes ?? NO_NOTES, options)
}
