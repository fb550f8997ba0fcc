import { clamp } from '../../dsp/math.js'
import { dbToGain } from '../../dsp/units.js'
import type { Chart } from '../../music/chart.js'
import { barBeats } from '../../score/notes.js'
import { DEFAULT_BPM, type Meter, type TempoChange } from '../../score/score.js'
import { FASTEST_BPM, SLOWEST_BPM, parseMeter } from '../../score/settings.js'
import { beatAt } from '../../score/tempo.js'
import type { AudioLine } from '../audio-line.js'
import { Listeners } from '../listeners.js'
import type { TransportState } from '../messages.js'
import { BackingFeed, type OpenBacking } from './backing-feed.js'
import { beatOf, countedBeats, secondsOf } from './beats.js'
import { type TransportSettings, transportSettings } from './settings.js'
import { SteadyBeat } from './steady-beat.js'

/** A start is this far ahead, so that the order and the backing's first seconds are there in time. */
const START_AHEAD_SECONDS = 0.1
const TAPS = { keptCount: 6, longestGapSeconds: 60 / SLOWEST_BPM }
/** Changes of tempo are remembered for longer than the longest loop. */
const REMEMBERED_SECONDS = 300

/** The song's clock, with the click and the backing that keep to it. Beat 0 is the first bar line. */
export class Transport {
  settings: TransportSettings = transportSettings.parse({})
  /** Its top is the first bar, and it repeats. */
  chart: Chart | undefined
  /** Told when the beats are about to be counted afresh, and when the clock stops. */
  readonly breaks = new Listeners<[isStart: boolean]>()
  /** Told each tempo as it takes over. */
  readonly pulses = new Listeners<[TempoChange]>()
  /** The tempos since the clock was started. It is empty while the clock is stopped. */
  private history: TempoChange[] = []
  private run = 0
  private backing: BackingFeed | undefined
  private backingSeconds = NaN
  private readonly taps = new SteadyBeat(TAPS.keptCount, TAPS.longestGapSeconds)

  constructor(
    private readonly line: AudioLine,
    private readonly notify: (text: string) => void,
  ) {}

  /** Undefined while the clock is stopped. */
  get pulse(): TempoChange | undefined {
    return this.history.at(-1)
  }

  get meter(): Meter {
    return parseMeter(this.settings.meter) as Meter
  }

  get hasBacking(): boolean {
    return this.backing !== undefined
  }

  /** The beat at a recent time of the audio thread's. 0 while the clock is stopped. */
  beatAt(seconds: number): number {
    return this.pulse ? beatAt(this.history, seconds) : 0
  }

  state(): Omit<TransportState, 'chord'> {
    const { pulse, meter } = this
    const [bar, step] = [barBeats(meter), countedBeats(meter)]
    const beat = Math.max(this.beatAt(this.line.heardSeconds), -this.settings.countInBars * bar)
    const bars = Math.floor(beat / bar)
    const position = { bar: bars + 1, beat: Math.floor((beat - bars * bar) / step) + 1, beatsInBar: bar / step }
    return {
      ...this.settings,
      running: pulse !== undefined,
      position: pulse && this.settings.bpm !== null ? position : null,
      backing: this.backing?.name ?? null,
    }
  }

  change(change: Partial<TransportSettings>): void {
    const { pulse, line } = this
    this.settings = { ...this.settings, ...change }
    if (!pulse || typeof change.bpm !== 'number') return this.send()
    this.steer({ seconds: line.seconds, beat: beatOf(pulse, line.seconds), bpm: change.bpm })
  }

  /** Starts from the top, after the count-in. Before there is audio, that is with the first block. */
  start(): void {
    const { line, settings } = this
    // A backing can be played with no tempo, and the first loop can then set one.
    const needsTempo = !this.backing || this.chart !== undefined || settings.countInBars > 0
    if (needsTempo) this.settings = { ...settings, bpm: settings.bpm ?? DEFAULT_BPM }
    const seconds = line.sampleRateHz === undefined ? 0 : line.seconds + START_AHEAD_SECONDS
    this.begin({ seconds, beat: 0 - settings.countInBars * barBeats(this.meter), bpm: settings.bpm ?? DEFAULT_BPM })
  }

  stop(): void {
    if (!this.pulse) return
    this.breaks.tell(false)
    this.history = []
    this.backing?.close()
    this.send()
  }

  /** Sets the tempo, and moves a running clock's nearest beat onto the tap. The very first tempo starts the clock. */
  tap(): void {
    const taps = this.taps.add(this.line.heardSeconds)
    if (!taps) return
    const step = countedBeats(this.meter)
    const [{ seconds }, { pulse }] = [taps, this]
    const bpm = (60 * step) / taps.periodSeconds
    if (this.settings.bpm === null) this.countFrom({ seconds, beat: step, bpm })
    else this.lead({ seconds, bpm, beat: pulse && step * Math.round(beatOf(pulse, seconds) / step) }, false)
  }

  /** Counts the beats afresh at this tempo, as when the first loop has set it. A backing plays on as it was. */
  countFrom(pulse: TempoChange): void {
    if (!this.pulse) this.backingSeconds = NaN
    this.run++
    this.history = []
    this.steer(pulse)
  }

  /** Takes what another's clock says: the tempo, the beat at this time, or both. */
  lead({ seconds, beat, bpm }: Partial<TempoChange> & { seconds: number }, isStart: boolean): void {
    const { pulse } = this
    const tempo = clamp(bpm ?? this.settings.bpm ?? DEFAULT_BPM, SLOWEST_BPM, FASTEST_BPM)
    this.settings = { ...this.settings, bpm: tempo }
    if (isStart) this.begin({ seconds, beat: beat ?? 0, bpm: tempo })
    else if (pulse) this.steer({ seconds, beat: beat ?? beatOf(pulse, seconds), bpm: tempo })
  }

  /** It is heard from the next start. Undefined removes it. */
  async loadBacking(open: OpenBacking | undefined): Promise<void> {
    const backing = open && (await BackingFeed.open(open, this.line, this.notify))
    this.backing?.close()
    this.backing = backing
    this.backingSeconds = NaN
    this.send()
  }

  /** Call it with each report. */
  keepAhead(): void {
    if (!Number.isNaN(this.backingSeconds)) this.backing?.keepAhead(this.line.seconds - this.backingSeconds)
  }

  /** Call it when the audio is lost. The next audio thread takes up the song at the start of this bar. */
  suspend(): void {
    const { pulse } = this
    if (!pulse) return
    const beat = barBeats(this.meter) * Math.floor(beatOf(pulse, this.line.seconds) / barBeats(this.meter))
    this.backingSeconds -= secondsOf(pulse, beat)
    this.history = [{ ...pulse, seconds: 0, beat }]
    this.backing?.close()
  }

  /** Tells a fresh audio thread. */
  brief(): void {
    if (this.pulse) this.backing?.rewind()
    this.send()
  }

  private begin(pulse: TempoChange): void {
    this.stop()
    this.breaks.tell(true)
    this.run++
    this.backingSeconds = this.backing ? secondsOf(pulse, 0) : NaN
    this.history = [pulse]
    this.pulses.tell(pulse)
    this.brief()
  }

  private steer(wanted: TempoChange): void {
    const pulse = { ...wanted, bpm: clamp(wanted.bpm, SLOWEST_BPM, FASTEST_BPM) }
    const earlier = this.history.filter(({ seconds }) => seconds < pulse.seconds)
    const stale = earlier.findLastIndex(({ seconds }) => seconds < pulse.seconds - REMEMBERED_SECONDS)
    this.history = [...earlier.slice(Math.max(0, stale)), pulse]
    this.settings = { ...this.settings, bpm: pulse.bpm }
    // The backing waits for the end of a count-in, however its tempo changes.
    if (pulse.beat < 0 && !Number.isNaN(this.backingSeconds)) this.backingSeconds = secondsOf(pulse, 0)
    this.pulses.tell(pulse)
    this.send()
  }

  private send(): void {
    const { bpm, click, clickDb, backingDb, midiClock } = this.settings
    this.line.send({
      kind: 'clock',
      pulse: this.pulse ?? null,
      run: this.run,
      meter: this.meter,
      clickUntilBeat: click && bpm !== null ? Infinity : 0,
      clickGain: dbToGain(clickDb),
      sendsClock: midiClock === 'send' && bpm !== null,
      backingSeconds: this.backingSeconds,
      backingGain: dbToGain(backingDb),
    })
  }
}
