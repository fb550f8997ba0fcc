import type { Settings } from '../../engine/settings.js'
import { UserError } from '../../errors.js'
import { allowedNotes } from '../../music/key.js'
import { barBeats } from '../../score/notes.js'
import type { AudioLine } from '../audio-line.js'
import { MOST_LAYERS } from '../audio/orders.js'
import type { LiveSettings } from '../live-settings.js'
import type { LayerState } from '../messages.js'
import { type Layer, beatsOf, loopOf } from './layer.js'

export interface LayerChange extends Partial<Pick<Layer, 'muted' | 'grid' | 'swingPercent'>> {
  settings?: Partial<Settings>
}

/** What undo takes back. */
type Step = { addedId: number } | { cleared: Layer[] }

/** The layer at the same place in its lap, with its first lap moved back if that would begin after this beat. */
function begunBy(beat: number, layer: Layer): Layer {
  const laps = Math.max(0, Math.ceil((layer.originBeat - beat) / beatsOf(layer)))
  return { ...layer, originBeat: layer.originBeat - laps * beatsOf(layer) }
}

/** The looper's layers, oldest first. Every change to them reaches the audio thread at once. */
export class Layers {
  all: readonly Layer[] = []
  private steps: Step[] = []

  constructor(
    private readonly line: AudioLine,
    private readonly sound: LiveSettings,
  ) {}

  get canUndo(): boolean {
    return this.steps.length > 0
  }

  /** Undefined when every engine has a layer. */
  freeSlot(): number | undefined {
    return [...Array(MOST_LAYERS).keys()].find((slot) => this.all.every((layer) => layer.slot !== slot))
  }

  find(id: number): Layer | undefined {
    return this.all.find((layer) => layer.id === id)
  }

  states(beat: number): LayerState[] {
    return this.all.map((layer) => {
      const { id, score, muted, grid, swingPercent, settings, originBeat } = layer
      const laps = (beat - originBeat) / beatsOf(layer)
      const bars = beatsOf(layer) / barBeats(score.meter)
      const [noteCount, hitCount] = score.tracks.map(({ notes }) => notes.length)
      return { id, bars, noteCount, hitCount, position: laps - Math.floor(laps), muted, grid, swingPercent, settings }
    })
  }

  add(layer: Layer): void {
    this.steps.push({ addedId: layer.id })
    this.put(layer)
  }

  /** Adds the layer, or replaces the one with its id. */
  put(layer: Layer): void {
    const before = this.find(layer.id)
    this.all = [...this.all.filter((other) => other !== before), layer].sort((a, b) => a.id - b.id)
    if (layer.settings !== before?.settings) this.patch(layer)
    this.play(layer, before)
  }

  /** A new instrument plays at its own octave, unless one is given. A change that fails leaves the layer as it was. */
  async change(id: number, { settings: changed, ...rest }: LayerChange): Promise<void> {
    if (!changed) return this.put({ ...this.named(id), ...rest })
    const lineup = await this.sound.lineupFor({ ...this.named(id).settings, ...changed })
    const layer = this.named(id)
    const settings = { ...layer.settings, ...changed }
    if ('octave' in changed ? typeof changed.octave !== 'number' : lineup.lead !== layer.lineup.lead) {
      settings.octave = this.sound.ownOctave(settings.instrument, lineup.lead)
    }
    const hasNewKey = ['key', 'scale', 'chord'].some((name) => name in changed)
    this.put({ ...layer, ...rest, settings, lineup, ...(hasNewKey && { allowedNotes: allowedNotes(settings) }) })
  }

  /** Clears one layer, or with no id all of them. */
  clear(id?: number): void {
    const cleared = id === undefined ? [...this.all] : [this.named(id)]
    if (cleared.length > 0) this.steps.push({ cleared })
    for (const layer of cleared) this.remove(layer.id)
  }

  /**
   * Takes back the last layer that was added, or brings back the last that were cleared.
   * @param beat The clock's, if it runs. It may have been counted afresh since they were cleared.
   */
  undo(beat = Infinity): void {
    const step = this.steps.pop()
    if (step && 'addedId' in step) this.remove(step.addedId)
    else for (const layer of step?.cleared ?? []) this.put({ ...begunBy(beat, layer), slot: this.freeSlot() as number })
  }

  /** Removes a layer as if it had never been added. */
  forget(id: number): void {
    this.steps = this.steps.filter((step) => !('addedId' in step) || step.addedId !== id)
    this.remove(id)
  }

  /** Readies every layer, cleared ones too, for a clock that starts again with this beat as its beat 0. */
  rewind(topBeat: number): void {
    const rewound = (layer: Layer): Layer =>
      begunBy(0, { ...layer, originBeat: layer.originBeat - topBeat, fromBeat: 0 })
    this.steps = this.steps.map((step) => ('cleared' in step ? { cleared: step.cleared.map(rewound) } : step))
    for (const layer of this.all) this.put(rewound(layer))
  }

  /** Tells a fresh audio thread. */
  brief(): void {
    this.patchAll()
    for (const layer of this.all) this.play(layer)
  }

  /** Call it when a chart's chord changes, which a layer's harmony follows. */
  patchAll(): void {
    for (const layer of this.all) this.patch(layer)
  }

  patch({ slot, settings, lineup }: Pick<Layer, 'slot' | 'settings' | 'lineup'>): void {
    this.line.patch({ lineup, setup: this.sound.layerSetup(settings) }, slot)
  }

  private play(layer: Layer, before?: Layer): void {
    this.line.send({ kind: 'loop', slot: layer.slot, loop: loopOf(layer, before) })
  }

  private remove(id: number): void {
    const layer = this.find(id)
    this.all = this.all.filter((other) => other !== layer)
    if (layer) this.line.send({ kind: 'loop', slot: layer.slot, loop: null })
  }

  private named(id: number): Layer {
    const layer = this.find(id)
    if (!layer) throw new UserError('That layer has been cleared.')
    return layer
  }
}
