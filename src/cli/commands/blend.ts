import type { Command } from 'commander'
import { UsageError } from '../../errors.js'
import { blendSettings } from '../../studio/settings.js'
import { inputChannelOption } from '../input-channel.js'
import { addSettingFlags, settingsFromFlags } from '../setting-flags.js'
import type { StudioOptions } from '../studio-job.js'

export function register(program: Command): void {
  const command = program.command('blend')
    .description("move a backing vocal's timbre toward the lead's")
    .argument('<backing>', 'the vocal to change')
    .requiredOption('--lead <file>', 'the lead vocal, on the same words and starting at the same instant')
    .requiredOption('-o, --output <file>', 'the WAV file; - is standard output')
    .option('--plot <file>', 'also draw both vocals and the result, as a PNG')
    .addOption(inputChannelOption())
    .addHelpText('after', `
Example:
  scatsynth blend harmony.wav --lead lead.wav --amount 0.6 -o blended.wav`)
    .action(run)
  addSettingFlags(command, blendSettings.shape)
}

async function run(backingPath: string, options: StudioOptions & { lead: string }, command: Command): Promise<void> {
  const [{ blend }, { runStudioJob }] = await Promise.all([import('../../studio/blend.js'), import('../studio-job.js')])
  const settings = blendSettings.parse(settingsFromFlags(command, blendSettings.shape))
  if (settings.lsfOrder % 2 === 1) {
    throw new UsageError(`--order must be even, two for each formant. Try ${settings.lsfOrder + 1}.`)
  }
  const job = { ...options, title: 'blend', inputs: [backingPath, options.lead] }
  await runStudioJob(job, ([backing, lead], report) => blend(backing, lead, settings, report))
}
