import { type Change, changesOf } from '../../music/changes.js'
import type { Chart } from '../../music/chart.js'
import type { KeySettings } from '../../music/key.js'
import { ANTICIPATION_SECONDS } from '../../player/harmonize.js'
import { barBeats } from '../../score/notes.js'
import type { Transport } from './transport.js'

/** Finds the chord of a transport's chart. */
export class ChartFollower {
  private known: (Pick<KeySettings, 'key' | 'scale'> & { chart: Chart; at: (bar: number) => Change }) | undefined

  constructor(private readonly transport: Transport) {}

  /** The same object throughout a chord. Until the clock reaches the first bar, it is the first chord. */
  changeAt(seconds: number, { key, scale }: Pick<KeySettings, 'key' | 'scale'>): Change | undefined {
    const { transport } = this
    const { chart } = transport
    if (!chart) return undefined
    if (this.known?.chart !== chart || this.known.key !== key || this.known.scale !== scale) {
      this.known = { chart, key, scale, at: changesOf(chart, { key, scale }) }
    }
    return this.known.at(Math.max(0, transport.beatAt(seconds + ANTICIPATION_SECONDS)) / barBeats(transport.meter))
  }
}
