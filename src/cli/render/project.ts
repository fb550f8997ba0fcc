import type { Command } from 'commander'
import { UserError } from '../../errors.js'
import type { Project } from '../../formats/project-model.js'
import { ProjectSound, loadInstrumentsOf } from '../../formats/project-sound.js'
import { LARGEST_PROJECT_BYTES, decodeProject } from '../../formats/project.js'
import { loadInstrument } from '../../node/database/load.js'
import { loadDrumSounds } from '../../node/files/drum-sounds.js'
import type { FileJob } from '../batch.js'
import { givenSettings } from '../sound-options.js'
import { type RenderOptions, USUAL_RATE_HZ } from './options.js'
import { writeBlocks } from './write-blocks.js'

/** These change the notes, which a project keeps in tune with its backing and its key. */
const REFUSED_OPTIONS = ['transpose', 'changes']

/** One of the tracks with notes, counted from 1, even if it is muted. */
function withOnlyTrack(project: Project, trackNumber: number, name: string): Project {
  const tracks = project.tracks.filter(({ notes }) => notes.length > 0)
  const track = tracks.at(trackNumber - 1)
  if (track) return { ...project, tracks: [{ ...track, isMuted: false }], backing: undefined }
  const listed = tracks.map((other, index) => `${index + 1} (${other.name})`).join(', ') || 'none'
  throw new UserError(`${name} has no track ${trackNumber}. Those with notes are ${listed}.`)
}

/** Plays a project as the app's Takes screen does. A setting that the command gives replaces every track's own. */
export async function renderProject(
  { file, output, warn }: FileJob, command: Command, { track, rate = USUAL_RATE_HZ, format }: RenderOptions,
): Promise<void> {
  const refused = REFUSED_OPTIONS.find((option) => command.getOptionValue(option) !== undefined)
  if (refused) throw new UserError(`${file.name} is a project, which takes no --${refused}. Export it as MIDI first.`)
  const whole = await decodeProject(await file.bytes(LARGEST_PROJECT_BYTES), file.name)
  const chosen = track === undefined ? whole : withOnlyTrack(whole, track, file.name)
  const given = await givenSettings(command)
  const tracks = chosen.tracks.map((own) => ({ ...own, settings: { ...own.settings, ...given } }))
  const project = { ...chosen, tracks, keySignature: given.key ? undefined : chosen.keySignature }
  const sound = new ProjectSound(rate)
  sound.setProject(project, await loadInstrumentsOf(project, { loadInstrument, loadDrumSounds }))
  const isHeard = await writeBlocks(output, { sampleRateHz: rate, channelCount: 2, format }, sound.blocks())
  if (!isHeard) warn('the result is silent, since every track is empty or muted.')
}
