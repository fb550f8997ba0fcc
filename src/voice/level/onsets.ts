import { share } from '../../dsp/math.js'
import { SILENCE_DB } from '../../dsp/units.js'
import type { VoiceFrame } from '../frame.js'
import { hopsIn } from '../timing.js'

const RISE_HOPS = hopsIn(0.035)
const RISE_DB = 7
const SHORTEST_NOTE_HOPS = hopsIn(0.08)
const REST_HOPS = hopsIn(0.03)

/** Finds where syllables start, from the rise of the level. */
export class Onsets {
  private readonly levelsDb = new Float64Array(RISE_HOPS).fill(SILENCE_DB)
  private next = 0
  private noteHops = SHORTEST_NOTE_HOPS
  private restHops = REST_HOPS
  private armed = true

  reset(): void {
    this.levelsDb.fill(SILENCE_DB)
    this.noteHops = SHORTEST_NOTE_HOPS
    this.restHops = REST_HOPS
    this.armed = true
  }

  process(frame: VoiceFrame): void {
    const { levelsDb } = this
    let lowestDb = frame.energyDb
    for (let i = 0; i < RISE_HOPS; i++) lowestDb = Math.min(lowestDb, levelsDb[i])
    const riseDb = frame.energyDb - lowestDb
    const lateRiseDb = frame.energyDb - Math.max(frame.gateDb, levelsDb[(this.next + RISE_HOPS - 8) % RISE_HOPS])
    levelsDb[this.next] = frame.energyDb
    this.next = (this.next + 1) % RISE_HOPS
    const voiced = frame.promptPitchHz > 0
    if (riseDb < 2) this.armed = true
    const syllable = this.armed && riseDb > RISE_DB && this.noteHops >= SHORTEST_NOTE_HOPS
    frame.onset = voiced && (this.restHops >= REST_HOPS || syllable)
    this.restHops = voiced ? 0 : Math.min(REST_HOPS, this.restHops + 1)
    this.noteHops = frame.onset ? 0 : Math.min(SHORTEST_NOTE_HOPS, this.noteHops + 1)
    if (!frame.onset) return
    this.armed = false
    frame.attackSharpness = share(lateRiseDb, 5, 30)
  }
}
