// `render`: knows each input by its content, and plays it.
import type { Command } from 'commander'
import { lineupOf, loadLineup, membersOf } from '../../engine/lineup.js'
import { UsageError } from '../../errors.js'
import { isMidiFile } from '../../formats/midi/signature.js'
import { loadInstrument } from '../../node/database/load.js'
import { refuseOverwrite } from '../../node/files/output.js'
import { runFileBatch } from '../batch.js'
import { singerOf } from '../profile-option.js'
import { settingsFromFlags } from '../setting-flags.js'
import { resolveSettings } from '../sound-options.js'
import { type RenderOptions, renderFlags } from './options.js'
import { renderTake } from './take.js'

export async function render(inputs: string[], options: RenderOptions, command: Command): Promise<void> {
  const { output, asLive, inputChannel } = options
  const { transposeSemitones, follow } = settingsFromFlags(command, renderFlags)
  if (asLive && follow) throw new UsageError('--follow needs the whole take. Leave out it or --as-live.')
  const settings = await resolveSettings(command)
  const singer = await singerOf(options.profile)
  const sound = { settings, singer, transposeSemitones, lineup: await loadLineup(settings, loadInstrument) }
  refuseOverwrite(output, membersOf(lineupOf(settings)))
  const request = { inputs, output, inputChannel, extension: '.wav' as const, otherExtensions: ['.mid', '.midi'] }
  await runFileBatch(request, async (job) => {
    if (isMidiFile(job.file.start)) await (await import('./notes.js')).renderMidiFile(job, sound, options)
    else await renderTake(job, { ...sound, asLive }, { follow }, options)
  })
}
