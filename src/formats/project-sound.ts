// A project as sound: for the Takes screen's playing and its exports, and for `render`.
import type { DrumSounds } from '../drums/sounds.js'
import { Limiter } from '../dsp/limiter.js'
import { dbToGain } from '../dsp/units.js'
import { type Lineup, lineupOf, mapLineup } from '../engine/lineup.js'
import { ScoreRenderer, hasDrums } from '../engine/score-renderer.js'
import type { Settings } from '../engine/settings.js'
import type { Instrument } from '../instrument/instrument.js'
import { AudioReader } from './project-audio.js'
import { type Clip, EMPTY_PROJECT, type Fader, type Project, type ProjectTrack, endOf } from './project-model.js'
import { octaveOf, settingsOf } from './project-settings.js'

export type Stereo = [left: Float32Array, right: Float32Array]
/** What is played of a track that was sung. One that was not is always its instrument. */
export type Hearing = 'instrument' | 'voice' | 'both'
/** By name. The drums have `DRUMS`, which no instrument can. */
export type Instruments = ReadonlyMap<string, Instrument | DrumSounds>
const DRUMS = ''

const BLOCK_FRAMES = 8192

/** The instruments that a project plays, by name. */
export async function loadInstrumentsOf(
  project: Project,
  shelf: { loadInstrument: (name: string) => Promise<Instrument>; loadDrumSounds: () => Promise<DrumSounds> },
): Promise<Instruments> {
  const names = new Set(hasDrums(project.tracks) ? [DRUMS] : [])
  const load = (name: string): Promise<Instrument | DrumSounds> =>
    name === DRUMS ? shelf.loadDrumSounds() : shelf.loadInstrument(name)
  for (const track of project.tracks) mapLineup(lineupOf(settingsOf(project, track)), (name) => names.add(name))
  return new Map(await Promise.all([...names].map(async (name) => [name, await load(name)] as const)))
}

/** One source in the mix. It works only while it is heard, and finds its place again when it is next needed. */
abstract class Layer {
  private nextFrame = NaN
  private gain = NaN

  async addTo(mix: Stereo, frame: number, gain: number): Promise<void> {
    const from = Number.isNaN(this.gain) ? gain : this.gain
    this.gain = gain
    if (from === 0 && gain === 0) return
    const { length } = mix[0]
    if (frame !== this.nextFrame) this.seek(frame)
    this.nextFrame = frame + length
    const channels = await this.read(length)
    mix.forEach((sum, side) => {
      const samples = channels[side] ?? channels[0]
      for (let n = 0; n < length; n++) sum[n] += samples[n] * (from + ((gain - from) * n) / length)
    })
  }

  protected abstract seek(frame: number): void
  protected abstract read(frameCount: number): Float32Array[] | Promise<Float32Array[]>
}

class ClipLayer extends Layer {
  private reader!: AudioReader

  constructor(
    private readonly rateHz: number,
    readonly clip: Clip,
  ) {
    super()
  }

  protected seek(frame: number): void {
    this.reader = new AudioReader(this.clip.audio, this.rateHz, frame / this.rateHz - this.clip.startSeconds)
  }

  protected read(frameCount: number): Promise<Float32Array[]> {
    return this.reader.read(frameCount)
  }
}

class InstrumentLayer extends Layer {
  readonly renderer: ScoreRenderer

  constructor(
    private readonly rateHz: number,
    public track: ProjectTrack,
    readonly settings: Settings,
    lineup: Lineup<Instrument>,
    drums: DrumSounds | undefined,
  ) {
    super()
    this.renderer = new ScoreRenderer(rateHz, [{ track, settings, lineup, drums }])
  }

  setTrack(track: ProjectTrack): void {
    if (track.notes !== this.track.notes) this.renderer.setTrack(0, track)
    this.track = track
  }

  protected seek(frame: number): void {
    this.renderer.seek(frame / this.rateHz)
  }

  protected read(frameCount: number): Stereo {
    const block = silence(frameCount)
    this.renderer.read(...block)
    return block
  }
}

const silence = (frameCount: number): Stereo => [new Float32Array(frameCount), new Float32Array(frameCount)]
const gainOf = ({ levelDb, isMuted }: Fader): number => (isMuted ? 0 : dbToGain(levelDb))

/** Mixes a project in stereo from any position. The project may be replaced between reads, as it is edited. */
export class ProjectSound {
  hearing: Hearing = 'instrument'
  /** Replace it with `setProject`. */
  project = EMPTY_PROJECT
  private instruments: InstrumentLayer[] = []
  private voices: (ClipLayer | undefined)[] = []
  private backing?: ClipLayer
  private readonly limiters: Limiter[]

  constructor(readonly rateHz: number) {
    this.limiters = [new Limiter(rateHz), new Limiter(rateHz)]
  }

  /** The length, with the last note's release. */
  get frameCount(): number {
    const seconds = Math.max(endOf(this.project), ...this.instruments.map(({ renderer }) => renderer.seconds))
    return Math.round(seconds * this.rateHz)
  }

  /** Whatever has not changed plays on undisturbed. */
  setProject(project: Project, instruments: Instruments): void {
    const layerOf = (clip?: Clip, before?: ClipLayer): ClipLayer | undefined => {
      const isSame = before?.clip.audio === clip?.audio && before?.clip.startSeconds === clip?.startSeconds
      return isSame ? before : clip && new ClipLayer(this.rateHz, clip)
    }
    this.project = project
    this.backing = layerOf(project.backing, this.backing)
    this.voices = project.tracks.map(({ voice }, index) => layerOf(voice, this.voices[index]))
    const spare = new Set(this.instruments)
    this.instruments = project.tracks.map((track) => {
      const settings = settingsOf(project, track)
      const lineup = mapLineup(lineupOf(settings), (name) => instruments.get(name) as Instrument)
      settings.octave = octaveOf(track, lineup.lead)
      const fits = (layer: InstrumentLayer): boolean =>
        layer.track.isDrums === track.isDrums && JSON.stringify(layer.settings) === JSON.stringify(settings)
      // A layer takes tens of milliseconds to make, so each stays with its notes when a track before it goes.
      const isFree = ({ track: own }: InstrumentLayer): boolean =>
        own.notes === track.notes || !project.tracks.some(({ notes }) => notes === own.notes)
      const before = [...spare].find((layer) => fits(layer) && isFree(layer))
      if (!before) {
        const drums = track.isDrums ? (instruments.get(DRUMS) as DrumSounds) : undefined
        return new InstrumentLayer(this.rateHz, track, settings, lineup, drums)
      }
      spare.delete(before)
      before.setTrack(track)
      return before
    })
  }

  /** How far a track sounds from its notes. */
  octaveOf(trackIndex: number): Settings['octave'] {
    return this.instruments[trackIndex].settings.octave
  }

  /** @param frame From the project's start. Reads that follow on from each other join without a seam. */
  async read(frame: number, frameCount: number): Promise<Stereo> {
    const { project, instruments, voices, backing, hearing } = this
    const mix = silence(frameCount)
    for (const [index, track] of project.tracks.entries()) {
      const isSilent = hearing === 'voice' && track.voice
      await instruments[index].addTo(mix, frame, isSilent ? 0 : gainOf(track))
      await voices[index]?.addTo(mix, frame, hearing === 'instrument' ? 0 : gainOf(track))
    }
    if (project.backing) await backing?.addTo(mix, frame, gainOf(project.backing))
    mix.forEach((channel, side) => this.limiters[side].process(channel))
    return mix
  }

  /** The whole project, from its start. */
  async *blocks(): AsyncGenerator<Stereo> {
    const { frameCount } = this
    for (let frame = 0; frame < frameCount; frame += BLOCK_FRAMES) {
      yield await this.read(frame, Math.min(BLOCK_FRAMES, frameCount - frame))
    }
  }
}
