import type { EditSession, NoteEdit } from '../../builder/edit.js'
import { hzToKey } from '../../dsp/units.js'
import { perform, playTemplate } from '../../engine/audition.js'
import { UserError } from '../../errors.js'
import type { Instrument } from '../../instrument/instrument.js'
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

  async resynthesis(note: EditedNote): Promise<PackedClip> {
    return this.pack(note, playTemplate(await this.alone(note), 0, SAMPLE_RATE_HZ).samples)
  }

  /** The template as a long sung note would play it. */
  async held(note: EditedNote): Promise<PackedClip> {
    const instrument = await this.alone(note)
    const [{ pitchHz, dynamics, attack }] = instrument.templates
    const written = {
      key: hzToKey(pitchHz),
      dynamics,
      attack,
      seconds: HELD_SECONDS,
      restSeconds: instrument.drive.releaseSeconds,
    }
    return this.pack(note, perform(instrument, [written], SAMPLE_RATE_HZ))
  }

  async save(notes: EditedNote[]): Promise<Overview> {
    await this.session.save(new Map(notes.map(({ id, edit }) => [this.indexOf(id), edit])))
    return this.overview()
  }

  private async alone({ id, edit }: EditedNote): Promise<Instrument> {
    return { ...this.session.instrument, templates: [await this.session.preview(this.indexOf(id), edit)] }
  }

  private pack({ id, edit }: EditedNote, samples: Float32Array): PackedClip {
    const index = this.indexOf(id)
    const fromSeconds = edit.startSeconds ?? this.session.notes[index].startSeconds
    return packClip({ samples, sampleRateHz: SAMPLE_RATE_HZ }, fromSeconds, this.session.instrument.templates[index])
  }

  private indexOf(id: string): number {
    const index = this.session.notes.findIndex((note) => note.id === id)
    if (index < 0) throw new UserError('That template is no longer in the instrument. Reload the page.')
    return index
  }
}
