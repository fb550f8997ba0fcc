import { isDeepStrictEqual } from 'node:util'
import { type BuiltNote, noteOf } from '../../builder/built.js'
import { idOf } from '../../builder/editing.js'
import type { EditableNote, Overview } from '../../builder/editor-messages.js'
import type { Analysed, SurveyedRecording } from '../../builder/jobs.js'
import { type Plan, type PlannedNote, planInstrument } from '../../builder/plan.js'
import { type NoteAddress, type Recipe, recordingId } from '../../builder/recipe.js'
import { noteTitle } from '../../builder/wording.js'
import { UserError } from '../../errors.js'
import type { Instrument } from '../../instrument/instrument.js'
import type { Template } from '../../instrument/template.js'
import { analyzeAll, surveyAll } from './passes.js'
import { Pool } from './pool.js'
import { keptRecipe, placeRecipe } from './recipe-place.js'
import type { Snapshot } from './snapshot.js'
import type { SourcedRecording } from './sources.js'

interface ViewedNote {
  shown: EditableNote
  address: NoteAddress
  template: Template
  recordingSeconds: number
}

/** The instrument that a snapshot of its files makes, with the notes that its recipe leaves out. */
export class InstrumentView {
  recordings: SurveyedRecording[] = []
  instrument!: Pick<Instrument, 'name' | 'drive'>
  overview!: Omit<Overview, 'builtIn'>
  private readonly listed: Map<string, SourcedRecording>
  private surveys!: Map<string, SurveyedRecording>
  private readonly notes = new Map<string, ViewedNote>()
  /** By `keyOf`. */
  private readonly analyses = new Map<string, Analysed>()
  /** What the database has for each note of a recording that is unchanged or missing, by the id that it has now. */
  private readonly storedNotes = new Map<string, PlannedNote & Analysed>()

  private constructor(readonly snapshot: Snapshot) {
    this.listed = new Map(snapshot.listed.map((recording) => [recordingId(recording), recording]))
  }

  /** @param earlier Lends what it has surveyed and analysed. */
  static async of(snapshot: Snapshot, earlier?: InstrumentView): Promise<InstrumentView> {
    const view = new InstrumentView(snapshot)
    await Pool.use(async (pool) => {
      await view.survey(pool, earlier)
      const plan = planInstrument(snapshot.placed, view.recordings)
      await view.analyze([...plan.notes, ...plan.skipped], pool, earlier)
      view.show(plan)
    })
    return view
  }

  note(id: string): ViewedNote {
    const note = this.notes.get(id)
    if (!note) throw new UserError('That template is no longer in the instrument.')
    return note
  }

  /** An analysis that holds for this note, if one has been made. */
  analysisOf(note: PlannedNote): Analysed | undefined {
    return this.analyses.get(this.keyOf(note))
  }

  recordingOf(note: NoteAddress): SourcedRecording {
    this.refuseMissing([note])
    return this.listed.get(recordingId(note))!
  }

  refuseMissing(notes: NoteAddress[]): void {
    const files = new Set(notes.filter((note) => !this.listed.has(recordingId(note))).map(({ file }) => file))
    if (files.size === 0) return
    throw new UserError(`Missing recordings: ${[...files].join(', ')}. Put them back, or locate them.`)
  }

  /** All that an analysis depends on. What the markers would be without the recipe follows from the rest. */
  private keyOf(note: PlannedNote): string {
    const { span, pitchHz, excitation, given } = note.order
    const fingerprint = this.surveys.get(recordingId(note))?.fingerprint
    return JSON.stringify([idOf(note), fingerprint, span, pitchHz, excitation, Object.entries(given).sort()])
  }

  private async survey(pool: Pool, earlier?: InstrumentView): Promise<void> {
    const { listed, unchanged, missing, stored } = this.snapshot
    const known = ({ sourceIndex, file, fingerprint }: SourcedRecording): SurveyedRecording | undefined => {
      const id = recordingId({ sourceIndex, file })
      const lent = earlier?.surveys.get(id)
      const survey = unchanged.get(id) ?? (lent?.fingerprint === fingerprint ? lent : undefined)
      return survey && { ...survey, sourceIndex, fingerprint }
    }
    const lost = missing.map(({ sourceIndex, survey }) => ({ ...survey, sourceIndex }))
    // In the database's order, as far as it goes, since that is the order in which takes alternate.
    const rank = new Map(stored.provenance.recordings.map((survey, index) => [recordingId(survey), index]))
    this.recordings = await surveyAll(listed, pool, { known })
    for (const survey of lost) this.recordings.splice(rank.get(recordingId(survey)) ?? Infinity, 0, survey)
    this.surveys = new Map(this.recordings.map((survey) => [recordingId(survey), survey]))

    const sourceIndexes = new Map(missing.map(({ sourceIndex, survey }) => [recordingId(survey), sourceIndex]))
    for (const [id, survey] of unchanged) sourceIndexes.set(recordingId(survey), this.listed.get(id)!.sourceIndex)
    stored.provenance.notes.forEach((built, index) => {
      const sourceIndex = sourceIndexes.get(recordingId(built))
      if (sourceIndex === undefined) return
      const note = { ...built, sourceIndex, analysis: stored.instrument.templates[index] }
      this.storedNotes.set(idOf(note), note)
    })
  }

  private async analyze(notes: PlannedNote[], pool: Pool, earlier?: InstrumentView): Promise<void> {
    const keep = (note: PlannedNote, { markers, foundMarkers, analysis }: Analysed): void =>
      void this.analyses.set(this.keyOf(note), { markers, foundMarkers, analysis })
    for (const note of this.storedNotes.values()) keep(note, note)
    for (const note of notes) {
      const lent = earlier?.analyses.get(this.keyOf(note))
      if (lent && !this.analysisOf(note)?.foundMarkers) keep(note, lent)
    }
    // Version 0.1.0 did not keep where an edited note's markers had been found.
    const isKnown = (note: PlannedNote): unknown =>
      this.analysisOf(note)?.[note.order.unedited ? 'foundMarkers' : 'markers']
    const wanted = notes.filter((note) => !isKnown(note) && this.listed.has(recordingId(note)))
    await analyzeAll(wanted, (note) => this.recordingOf(note), pool, keep)
  }

  private show({ drive, notes, skipped, leftOut }: Plan): void {
    const { stored, placed, problem, revision, isAstray } = this.snapshot
    for (const note of [...notes, ...skipped]) {
      const analysed = this.analysisOf(note) ?? this.storedNotes.get(idOf(note))
      if (!analysed) continue
      const { markers, foundMarkers, analysis } = analysed
      const template = { ...analysis, source: note.file, dynamics: note.dynamics, attack: note.attack }
      this.add({ ...note, markers, foundMarkers }, template, { skip: skipped.includes(note) })
    }
    stored.instrument.templates.forEach((template, index) => {
      if (index < stored.provenance.notes.length) return
      const base = noteOf(stored.provenance, index)
      const id = `${idOf(base)}:${template.dynamics}:${template.attack}`
      this.add(base, template, { id, derived: true, hasStaleMarkers: false })
    })
    const { name } = placed.recipe
    this.instrument = { name, drive }
    this.overview = {
      name, excitation: drive.excitation, recipePath: placed.path, revision, problem, isAstray,
      changes: problem ? [] : this.changes(notes, leftOut),
      notes: [...this.notes.values()].map(({ shown }) => shown),
    }
  }

  private add(note: BuiltNote, template: Template, particulars: Partial<EditableNote>): void {
    const { sourceIndex, file, part, markers, foundMarkers = markers, hasStaleMarkers = false } = note
    const { pitchHz, dynamics, attack } = template
    const shown = {
      id: idOf(note), source: file, part, pitchHz, dynamics, attack, ...markers, foundMarkers, hasStaleMarkers,
      skip: false, derived: false, missing: !this.listed.has(recordingId(note)), ...particulars,
    }
    const recordingSeconds = this.surveys.get(recordingId(note))?.seconds ?? 0
    this.notes.set(shown.id, { shown, address: { sourceIndex, file, part }, template, recordingSeconds })
  }

  /** How the files differ from the database, a line for each kind of difference. */
  private changes(notes: PlannedNote[], leftOut: Plan['leftOut']): string[] {
    const { stored: { provenance, path }, placed, isAstray } = this.snapshot
    const listOf = (heading: string, some: NoteAddress[], titleOf: typeof withReason = noteTitle): string[] =>
      some.length > 0 ? [`${heading}: ${some.map(titleOf).join(', ')}`] : []
    const withReason = (note: NoteAddress): string => {
      const reason = leftOut.find(({ file }) => file === noteTitle(note) || file === note.file)?.reason
      return noteTitle(note) + (reason ? ` (${reason})` : '')
    }
    const [oldTitles, newTitles] = [provenance.notes, notes].map((some) => new Set(some.map(noteTitle)))
    const fresh = notes.filter((note) => !this.storedNotes.has(idOf(note)))
    const kept = (recipe: Recipe): unknown =>
      JSON.parse(JSON.stringify(keptRecipe({ ...placed, recipe }, path).recipe))
    const facts = {
      'The recipe has changed': !isDeepStrictEqual(kept(placed.recipe), kept(provenance.recipe)),
      'The recordings have a new place': placed.path !== placeRecipe(provenance, path).path,
      'The recipe lacks edits that were saved while it could not be found': !isAstray && provenance.pendingEdits,
    }
    return [
      ...listOf('New', fresh.filter((note) => !oldTitles.has(noteTitle(note)))),
      ...listOf('Changed', fresh.filter((note) => oldTitles.has(noteTitle(note)))),
      ...listOf('Gone', provenance.notes.filter((note) => !newTitles.has(noteTitle(note))), withReason),
      ...Object.entries(facts).filter(([, isSo]) => isSo).map(([line]) => line),
    ]
  }
}
