import type { EditSession, NoteEdit } from '../builder/edit.js'
import { clamp } from '../../dsp/math.js'
import { playTemplate } from '../../engine/audition.js'
import { UserError } from '../../errors.js'
import { packClip } from './clip.js'
import type { Overview, PackedClip } from './messages.js'

export interface EditedNote {
  id: string
  edit: NoteEdit
}

const SAMPLE_RATE_HZ = 48_000
/** How much of a long recording is sent on either side of the note, for its markers to move into. */
const MARGIN_SECONDS = 3
/** Past the attack and round the usual loop of two seconds, there and back, so that both of its turns are heard. */
const HELD_SECONDS = 8
/** Bounds the work and the memory that one message can ask for. */
const LONGEST_SECONDS = 30

/** An edit session as the page uses it: notes go by their ids, and results are sounds and pictures. */
export class Workbench {
  constructor(private readonly session: EditSession) {}

  overview(): Overview {
    const { instrument, builtIn, recipePath, notes } = this.session
    return { name: instrument.name, excitation: instrument.drive.excitation, builtIn, recipePath, notes }
  }

  async recording(id: string): Promise<PackedClip> {
    const index = this.indexOf(id)
    const { startSeconds, endSeconds } = this.session.notes[index]
    const { samples, sampleRateHz } = await this.session.original(index)
    const first = Math.max(0, Math.round((startSeconds - MARGIN_SECONDS) * sampleRateHz))
    const excerpt = samples.subarray(first, Math.round((endSeconds + MARGIN_SECONDS) * sampleRateHz))
    if (excerpt.length === 0)
      throw new UserError(`${this.session.notes[index].source} has changed. Run "scatsynth db build" again.`)
    return packClip({ samples: excerpt, sampleRateHz }, first / sampleRateHz, this.session.instrument.templates[index])
  }

  /** Held for as long as the recording was, so that the two line up. */
  resynthesis(note: EditedNote): Promise<PackedClip> {
    const { startSeconds, releaseSeconds, endSeconds } = { ...this.session.notes[this.indexOf(note.id)], ...note.edit }
    return this.play(note, clamp((releaseSeconds ?? endSeconds) - startSeconds, 0, LONGEST_SECONDS))
  }

  held(note: EditedNote): Promise<PackedClip> {
    return this.play(note, HELD_SECONDS)
  }

  async save(notes: EditedNote[]): Promise<Overview> {
    await this.session.save(new Map(notes.map(({ id, edit }) => [this.indexOf(id), edit])))
    return this.overview()
  }

  private async play({ id, edit }: EditedNote, heldSeconds: number): Promise<PackedClip> {
    const { instrument, notes } = this.session
    const index = this.indexOf(id)
    const alone = { ...instrument, templates: [await this.session.preview(index, edit)] }
    const sound = playTemplate(alone, 0, SAMPLE_RATE_HZ, heldSeconds)
    return packClip(sound, edit.startSeconds ?? notes[index].startSeconds, instrument.templates[index])
  }

  private indexOf(id: string): number {
    const index = this.session.notes.findIndex((note) => note.id === id)
    if (index < 0) throw new UserError('That template is no longer in the instrument. Reload the page.')
    return index
  }
}
