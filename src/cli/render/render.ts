// `render`: knows each input by its content, and plays it.
import type { Command } from 'commander'
import { lineupOf, loadLineup, membersOf } from '../../engine/lineup.js'
import { UsageError } from '../../errors.js'
import { isMidiFile } from '../../formats/midi/signature.js'
import { PROJECT_EXTENSION, isProjectFile } from '../../formats/project-signature.js'
import { loadInstrument } from '../../node/database/load.js'
import { loadDrumSounds } from '../../node/files/drum-sounds.js'
import { refuseOverwrite } from '../../node/files/output.js'
import { runFileBatch } from '../batch.js'
import { readChart } from '../changes-option.js'
import { kitOf } from '../kit-option.js'
import { singerOf } from '../profile-option.js'
import { settingsFromFlags } from '../setting-flags.js'
import { resolveSettings } from '../sound-options.js'
import { type RenderOptions, renderFlags } from './options.js'
import { renderTake } from './take.js'

export async function render(inputs: string[], options: RenderOptions, command: Command): Promise<void> {
  const { output, asLive, inputChannel, changes } = options
  const { transposeSemitones, follow, ...timing } = settingsFromFlags(command, renderFlags)
  const wholeTake = follow ? '--follow' : timing.bpm === 'auto' && '--bpm auto'
  if (asLive && wholeTake) throw new UsageError(`${wholeTake} needs the whole take. Leave out it or --as-live.`)
  if (changes === undefined && Object.keys(timing).length > 0) {
    throw new UsageError('--bpm, --downbeat and --meter place a chart. Give --changes too, or leave them out.')
  }
  const settings = await resolveSettings(command)
  const singer = await singerOf(options.profile)
  const sound = { settings, singer, transposeSemitones, lineup: await loadLineup(settings, loadInstrument) }
  const kit = await kitOf(options.kit)
  const beatbox = kit && { kit, drums: await loadDrumSounds() }
  const chart = changes === undefined ? undefined : { ...timing, chartIn: await readChart(changes) }
  refuseOverwrite(output, [...membersOf(lineupOf(settings)), ...(options.kit === undefined ? [] : [options.kit])])
  const others = { otherExtensions: ['.mid', '.midi', PROJECT_EXTENSION], otherKinds: 'a MIDI file or a project' }
  const request = { inputs, output, inputChannel, extension: '.wav' as const, ...others }
  await runFileBatch(request, async (job) => {
    if (isProjectFile(job.file.start)) return (await import('./project.js')).renderProject(job, command, options)
    if (settings.morphTo !== null && settings.morph === 0 && settings.morphFollows === null) {
      job.warn('--morph is 0, so nothing of --morph-to is heard. Add --morph 0.5, say.')
    }
    if (isMidiFile(job.file.start)) return (await import('./notes.js')).renderMidiFile(job, sound, options, chart)
    await renderTake(job, { ...sound, ...beatbox, asLive }, { ...options, follow }, chart)
  })
}
