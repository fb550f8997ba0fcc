import type { Performance } from '../../engine/offline-engine.js'
import type { Settings } from '../../engine/settings.js'
import { changesOf } from '../../music/changes.js'
import { TimedChanges } from '../../score/changes.js'
import { EMPTY_SCORE, type Score } from '../../score/score.js'
import { type TakeSettings, parseMeter } from '../../score/settings.js'
import { beatAt } from '../../score/tempo.js'
import type { ChartInMeter } from '../changes-option.js'

/** `--changes`, and the flags that place it in time. */
export interface PlacedChart extends Partial<Pick<TakeSettings, 'bpm' | 'downbeatSeconds' | 'meter'>> {
  chartIn: ChartInMeter
}

/** @param score Gives the tempo, the meter and the first bar where the flags do not. */
export function tonalityOf(
  placed: PlacedChart, settings: Settings, score: Score = EMPTY_SCORE,
): Performance['tonalityAt'] {
  const { chartIn, bpm, downbeatSeconds: seconds } = placed
  const firstBeat = seconds === undefined ? 0 : beatAt(score.tempo, seconds)
  const tempo = bpm === undefined || bpm === 'auto'
    ? score.tempo.map((change) => ({ ...change, beat: change.beat - firstBeat }))
    : [{ seconds: seconds ?? 0, beat: 0, bpm }]
  const meter = parseMeter(placed.meter ?? '') ?? score.meter
  const changes = new TimedChanges(changesOf(chartIn(meter.count), settings), { tempo, meter })
  return (time) => changes.at(time)
}
