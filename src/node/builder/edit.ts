// What the instrument editor does to a database, with nothing of the page in it.
import { accessSync, constants, existsSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import type { Sound } from '../../dsp/sound.js'
import { UserError } from '../../errors.js'
import type { Instrument } from '../../instrument/instrument.js'
import type { Template } from '../../instrument/template.js'
import { findDatabase, listInstruments } from '../database/load.js'
import { readDatabase } from '../database/read.js'
import { parseVersioned } from '../../formats/json.js'
import { MARKER_NAMES, type Markers } from '../../builder/analysis/markers.js'
import { assemble } from './build.js'
import { type Analysed, jobs } from '../../builder/jobs.js'
import { type PlannedNote, planInstrument } from '../../builder/plan.js'
import { Pool } from './pool.js'
import { type Provenance, noteOf, placeRecipe } from './provenance.js'
import { type PlacedRecipe, moveRecipe, readRecipe, recipeBeside, saveRecipe } from './recipe-file.js'
import { type NoteAddress, type NoteEdit, recipeSchema, withEdits } from '../../builder/recipe.js'
import { listSource } from '../../builder/sources/list.js'
import { type Recording, portableAudio, readTake } from '../../builder/sources/recording.js'

export { type NoteEdit, noteEditSchema } from '../../builder/recipe.js'

/** A template as a designer sees it. Its markers are in seconds of its recording. */
export interface EditableNote extends Markers {
  /** Stays the same across saves, which an index does not. */
  id: string
  source: string
  /** Which note of its recording it is, from 1. */
  part: number
  pitchHz: number
  dynamics: number
  attack: number
  /** Made from another template by the recipe: it follows that one, and cannot be edited itself. */
  derived: boolean
  /** Its recording cannot be found, so only its dynamics and attack can change. */
  missing: boolean
}

const fileOf = ({ sourceIndex, file }: NoteAddress): string => `${sourceIndex}:${file}`
const idOf = (note: NoteAddress): string => `${fileOf(note)}:${note.part}`

export class EditSession {
  instrument!: Instrument
  /** One for each of the instrument's templates, in their order. */
  notes!: EditableNote[]
  private provenance!: Provenance
  private placed!: PlacedRecipe
  private recordings!: Map<string, Recording>

  /** @param builtIn A built-in instrument can be looked at and heard, but not saved. */
  private constructor(
    readonly databasePath: string,
    readonly builtIn: boolean,
  ) {}

  static async open(nameOrPath: string): Promise<EditSession> {
    const path = resolve(findDatabase(nameOrPath))
    const session = new EditSession(
      path,
      listInstruments().some((entry) => entry.builtIn && entry.path === path),
    )
    await session.load()
    return session
  }

  /** Where the recipe is, or where saving will put it. */
  get recipePath(): string {
    return this.placed.path
  }

  /** The whole recording behind a template. */
  async original(index: number): Promise<Sound> {
    const recording = this.recordingOf(this.noteAt(index))
    return readTake(portableAudio(recording), recording.regions)
  }

  /** What a template would become. Nothing is saved. */
  async preview(index: number, edit: NoteEdit): Promise<Template> {
    if (this.notes[index]?.derived) return this.instrument.templates[index]
    const placed = this.edited(this.placed, new Map([[index, { ...edit, skip: false }]]))
    const note = planInstrument(placed, this.provenance.recordings).notes.find(
      (planned) => idOf(planned) === this.notes[index].id,
    )!
    const { analysis } = this.reuse(note) ?? (await this.analyze(note))
    return { ...analysis, source: note.file, dynamics: note.dynamics, attack: note.attack }
  }

  /**
   * Writes the edits, by template index, into the recipe, and analyses again only the templates whose pitch or markers
   * changed. Afterwards `notes` and `instrument` are new, and may be in another order. A wrong edit changes nothing.
   */
  async save(edits: ReadonlyMap<number, NoteEdit>): Promise<void> {
    if (this.builtIn) {
      throw new UserError(
        `${this.instrument.name} is built in. Build a copy from its recipe, ${this.recipePath}, and edit that.`,
      )
    }
    const placed = this.writable(this.edited(await this.latestRecipe(), edits))
    const { recordings } = this.provenance
    const plan = planInstrument(placed, recordings)
    const lost = plan.notes.filter((note) => !this.reuse(note) && !this.recordings.has(fileOf(note)))
    if (lost.length > 0) throw this.missingError(lost)
    const pool = new Pool()
    try {
      await assemble(
        {
          placed,
          recordings,
          plan,
          recordingOf: (note) => this.recordingOf(note),
          reuse: (note) => this.reuse(note),
          beforeCommit: () => saveRecipe(placed),
        },
        this.databasePath,
        pool,
      )
    } finally {
      await pool.close()
    }
    await this.load()
  }

  private async load(): Promise<void> {
    await readDatabase(this.databasePath, (database) => {
      this.instrument = database.instrument()
      this.provenance = database.provenance() as Provenance
    })
    this.placed = placeRecipe(this.provenance, this.databasePath)
    this.recordings = new Map()
    for (const [sourceIndex, source] of this.placed.recipe.sources.entries()) {
      // A source that has gone shows as missing recordings.
      const listing = await listSource(source, this.placed.path).catch(() => undefined)
      for (const recording of listing?.recordings ?? []) {
        this.recordings.set(fileOf({ sourceIndex, part: 1, ...recording }), recording)
      }
    }
    this.notes = this.instrument.templates.map(({ source, pitchHz, dynamics, attack }, index) => {
      const note = noteOf(this.provenance, index)
      const derived = index >= this.provenance.notes.length
      const id = derived ? `${idOf(note)}:${dynamics}:${attack}` : idOf(note)
      return {
        id,
        source,
        part: note.part,
        pitchHz,
        dynamics,
        attack,
        ...note.markers,
        derived,
        missing: !this.recordings.has(fileOf(note)),
      }
    })
  }

  private noteAt(index: number): Provenance['notes'][number] {
    if (!this.notes[index]) throw new UserError(`There is no template ${index}. Reload the editor.`)
    return noteOf(this.provenance, index)
  }

  private recordingOf(note: NoteAddress): Recording {
    const recording = this.recordings.get(fileOf(note))
    if (!recording) throw this.missingError([note])
    return recording
  }

  private missingError(notes: NoteAddress[]): UserError {
    const files = [...new Set(notes.map(({ file }) => file))].join(', ')
    return new UserError(
      `Missing recordings: ${files}. Put them back where the recipe in ${dirname(this.recipePath)} expects them.`,
    )
  }

  private async analyze(note: PlannedNote): Promise<Analysed> {
    const recording = this.recordingOf(note)
    return (await jobs.analyze(portableAudio(recording), recording.regions, [note.order]))[0]
  }

  private reuse(note: PlannedNote): Analysed | undefined {
    const index = this.provenance.notes.findIndex(
      (old) => idOf(old) === idOf(note) && isDeepStrictEqual(old.order, note.order),
    )
    return index < 0
      ? undefined
      : { markers: this.provenance.notes[index].markers, analysis: this.instrument.templates[index] }
  }

  private edited({ recipe, path }: PlacedRecipe, edits: ReadonlyMap<number, NoteEdit>): PlacedRecipe {
    const changes = [...edits].flatMap(([index, edit]): [NoteAddress, NoteEdit][] => {
      const note = this.noteAt(index)
      const shown: Record<string, unknown> = { ...this.notes[index], skip: false }
      const changed: NoteEdit = Object.fromEntries(
        Object.entries(edit).filter(([name, value]) => value !== undefined && value !== shown[name]),
      )
      if (Object.keys(changed).length === 0) return []
      if (shown.derived) {
        throw new UserError(`That template is derived from ${note.file}. Edit that one, or "derive" in the recipe.`)
      }
      // Moving one marker pins the others, which would otherwise be found afresh.
      return [[note, MARKER_NAMES.some((name) => name in changed) ? { ...note.markers, ...changed } : changed]]
    })
    return { recipe: parseVersioned(withEdits(recipe, changes), recipeSchema, 'The edited recipe'), path }
  }

  /** The designer may have changed the file by hand since the build, and that must not be lost. */
  private async latestRecipe(): Promise<PlacedRecipe> {
    if (!existsSync(this.recipePath)) return this.placed
    const latest = await readRecipe(this.recipePath)
    const sources = ({ recipe }: PlacedRecipe): unknown =>
      recipe.sources.map(({ path, program, bank }) => [path, program, bank])
    if (isDeepStrictEqual(sources(latest), sources(this.placed))) return latest
    throw new UserError(
      `The sources in ${this.recipePath} have changed since the build. Run "scatsynth db build" on it first.`,
    )
  }

  private writable(placed: PlacedRecipe): PlacedRecipe {
    try {
      accessSync(dirname(placed.path), constants.W_OK)
      return placed
    } catch {
      return moveRecipe(placed, recipeBeside(this.databasePath))
    }
  }
}
