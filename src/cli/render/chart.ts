import type { Performance } from '../../engine/offline-engine.js'
import type { Settings } from '../../engine/settings.js'
import { changesOf } from '../../music/changes.js'
import type { Chart } from '../../music/chart.js'
import { TimedChanges } from '../../score/changes.js'
import { EMPTY_SCORE, type Score } from '../../score/score.js'
import { type TakeSettings, parseMeter } from '../../score/settings.js'
import { beatAt } from '../../score/tempo.js'

/** `--changes`, and the flags that place it in time. */
export interface PlacedChart extends Partial<Pick<TakeSettings, 'bpm' | 'downbeatSeconds' | 'meter'>> {
  chart: Chart
}

/** @param score Gives the tempo and the meter where the flags do not. */
export function tonalityOf(
  placed: PlacedChart, settings: Settings, score: Score = EMPTY_SCORE,
): Performance['tonalityAt'] {
  const { chart, bpm, downbeatSeconds: seconds = 0 } = placed
  const firstBeat = beatAt(score.tempo, seconds)
  const tempo = bpm === undefined || bpm === 'auto'
    ? score.tempo.map((change) => ({ ...change, beat: change.beat - firstBeat }))
    : [{ seconds, beat: 0, bpm }]
  const meter = parseMeter(placed.meter ?? '') ?? score.meter
  const changes = new TimedChanges(changesOf(chart, settings), { tempo, meter })
  return (time) => changes.at(time)
}
