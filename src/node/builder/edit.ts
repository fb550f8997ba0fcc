// What the instrument editor does to a database, with nothing of the page in it. It shows the instrument that the
// recipe and the recordings would make now, and reuses the database's analyses as far as they still hold.
import { existsSync, realpathSync } from 'node:fs'
import { homedir } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import { idOf, toRecipeEdit } from '../../builder/editing.js'
import type { EditedNote, Overview } from '../../builder/editor-messages.js'
import { planInstrument } from '../../builder/plan.js'
import { type AddressedEdit, withEdits } from '../../builder/recipe.js'
import type { Stretch } from '../../builder/reel.js'
import { UserError } from '../../errors.js'
import type { Instrument } from '../../instrument/instrument.js'
import { findDatabase, listInstruments } from '../database/load.js'
import { isProtected } from '../database/replace.js'
import { assemble } from './build.js'
import { InstrumentView } from './instrument-view.js'
import { inputOf, jobs, withReel } from './jobs.js'
import { Pool } from './pool.js'
import { isOursToWrite, moveRecipe, recipeBeside, saveEditedRecipe } from './recipe-file.js'
import { type Relocation, relocate } from './recipe-place.js'
import { type Snapshot, readStored, storedSnapshot, takeSnapshot } from './snapshot.js'
import { listSource } from './sources.js'

const CHANGED = 'Nothing was saved, since the instrument has changed on the disk. Look it over, and save again.'

export class EditSession {
  private view!: InstrumentView
  private moves: Relocation = {}
  /** Of the files as they were last read, whether or not they could be followed. */
  private revisionRead?: string

  /** @param builtIn A built-in instrument can be looked at and heard, but not saved. */
  private constructor(private readonly databasePath: string, private readonly builtIn: boolean) {}

  static async open(nameOrPath: string): Promise<EditSession> {
    const path = resolve(findDatabase(nameOrPath))
    const session = new EditSession(path, listInstruments().some((entry) => entry.builtIn && entry.path === path))
    await session.overview()
    return session
  }

  /** Looks at the files again, and takes in whatever has changed. */
  async overview(): Promise<Overview> {
    const snapshot = await this.look()
    if (snapshot.revision !== this.revisionRead) {
      const view = (of: Snapshot): Promise<InstrumentView> => InstrumentView.of(of, this.view)
      this.view = await view(snapshot).catch((error: unknown) => storedSnapshot(snapshot.stored, error).then(view))
      this.revisionRead = snapshot.revision
    }
    const { overview } = this.view
    return { ...overview, builtIn: this.builtIn, problem: overview.problem ?? this.protection() }
  }

  /** A note as it was last shown. */
  note(id: string): ReturnType<InstrumentView['note']> {
    return this.view.note(id)
  }

  /** A stretch of a note's recording that covers this time. */
  original(id: string, fromSeconds: number, toSeconds: number): Promise<Stretch> {
    const recording = this.view.recordingOf(this.note(id).address)
    return withReel(inputOf(recording), (reel) => reel.stretch(fromSeconds, toSeconds))
  }

  /** An instrument of the one template that a note would become. Nothing is saved. */
  async preview({ id, edit }: EditedNote): Promise<Instrument> {
    const { view } = this
    const { name, drive } = view.instrument
    const { shown, template } = view.note(id)
    if (shown.derived || Object.keys(edit).length === 0) return { name, drive, templates: [template] }
    const { recipe, path } = view.snapshot.placed
    const edited = withEdits(recipe, this.addressed([{ id, edit: { ...edit, skip: false } }]))
    const note = planInstrument({ recipe: edited, path }, view.recordings).notes.find((other) => idOf(other) === id)!
    let analysed = view.analysisOf(note)
    if (!analysed) {
      const input = { ...inputOf(view.recordingOf(note)), orders: [note.order] }
      await jobs.analyze(input, ([, result]) => (analysed = result))
    }
    const { file: source, dynamics, attack } = note
    return { name, drive, templates: [{ ...analysed!.analysis, source, dynamics, attack }] }
  }

  /**
   * Writes the edits into the recipe, and brings the database up to date. A failure changes neither.
   * @param revision Of the overview that the edits were made on. If the files have changed since, it is refused.
   */
  async save(notes: EditedNote[], revision = this.view.snapshot.revision): Promise<void> {
    const { view, databasePath } = this
    const { stored, placed, isAstray, problem } = view.snapshot
    if (this.builtIn) {
      const { name } = stored.instrument
      throw new UserError(`${name} is built in. Build a copy from its recipe, ${placed.path}, and edit that.`)
    }
    const refuseUnseen = async (): Promise<void> => {
      const isSeen = revision === view.snapshot.revision && (await this.look()).revision === this.revisionRead
      if (!isSeen) throw new UserError(CHANGED)
    }
    await refuseUnseen()
    const hindrance = problem ?? this.protection()
    if (hindrance) throw new UserError(hindrance)

    const edits = this.addressed(notes)
    const unwritten = [...(stored.provenance.pendingEdits ?? []), ...edits]
    const writesRecipe = !isAstray && (unwritten.length > 0 || this.moves.sourcePaths !== undefined)
    let edited = { ...placed, recipe: withEdits(placed.recipe, edits) }
    if (writesRecipe && !isOursToWrite(placed.path)) edited = moveRecipe(edited, recipeBeside(databasePath))
    const plan = planInstrument(edited, view.recordings)
    if (plan.notes.length === 0) throw new UserError('Every template is left out. Keep at least one.')
    view.refuseMissing(plan.notes.filter((note) => !view.analysisOf(note)))
    await Pool.use((pool) => assemble({
      placed: edited,
      recordings: view.recordings,
      plan,
      pendingEdits: isAstray && unwritten.length > 0 ? unwritten : undefined,
      recordingOf: (note) => view.recordingOf(note),
      reuse: (note) => view.analysisOf(note),
      async beforeCommit() {
        await refuseUnseen()
        if (writesRecipe) await saveEditedRecipe(edited, placed.path)
      },
    }, databasePath, pool))
    this.moves = {}
  }

  /** Takes the missing recordings from the folder or file that they have moved to. The next save keeps the place. */
  async locate(typed: string): Promise<void> {
    const { placed, missing } = this.view.snapshot
    // No shell has seen what is typed in a page.
    const place = resolve(typed.replace(/^~(?=$|[\\/])/, homedir))
    if (!existsSync(place)) throw new UserError(`There is nothing at ${place}. Check the path.`)
    for (const sourceIndex of new Set(missing.map((recording) => recording.sourceIndex))) {
      const source = placed.recipe.sources[sourceIndex]
      const lost = missing.filter((recording) => recording.sourceIndex === sourceIndex && recording.survey.seconds > 0)
      const wanted = new Set(lost.map(({ survey }) => survey.file))
      for (const path of [join(place, basename(source.path)), place].filter(existsSync)) {
        const { recordings } = await listSource({ ...source, path }, placed.path).catch(() => ({ recordings: [] }))
        if (!recordings.some(({ file }) => wanted.has(file))) continue
        this.moves = relocate(placed, sourceIndex, path, this.moves)
        return
      }
    }
    throw new UserError(`None of the missing recordings is in ${place}. Name the folder that they moved to.`)
  }

  /** Why a save would be refused, to be said before any work is done. A new database is drafted beside the old. */
  private protection(): string | undefined {
    if (this.builtIn) return undefined
    const place = [this.databasePath, dirname(realpathSync(this.databasePath))].find(isProtected)
    return place && `Changes cannot be saved while ${place} is write-protected. Allow writing to it.`
  }

  private async look(): Promise<Snapshot> {
    const earlier = (this.view as InstrumentView | undefined)?.snapshot.stored
    const stored = await readStored(this.databasePath, earlier)
    // Another build has its own idea of where things lie.
    if (stored !== earlier) this.moves = {}
    return takeSnapshot(stored, this.moves).catch((error: unknown) => storedSnapshot(stored, error))
  }

  private addressed(notes: EditedNote[]): AddressedEdit[] {
    return notes.flatMap(({ id, edit }): AddressedEdit[] => {
      const { address, shown, recordingSeconds } = this.note(id)
      const change = toRecipeEdit(shown, edit, recordingSeconds)
      return Object.keys(change).length > 0 ? [[address, change]] : []
    })
  }
}
