import type { Command } from 'commander'
import { voiceSettings } from '../../voice/settings.js'
import { inputChannelOption } from '../input-channel.js'
import { addSettingFlags, settingsFromFlags } from '../setting-flags.js'

interface Options {
  output: string
  plot?: string
  inputChannel?: number
}

export function register(program: Command): void {
  const command = program.command('analyze')
    .description('write what the live analyser hears in a recording, as CSV with a row for each frame')
    .argument('<inputs...>', 'recordings of a voice, or one folder of them; - is standard input')
    .requiredOption('-o, --output <path>', 'the CSV file, or a folder for several; - is standard output')
    .option('--plot <path>', 'a PNG of the features over a spectrogram, or a folder for several')
    .addOption(inputChannelOption())
    .addHelpText('after', `
Examples:
  scatsynth analyze take.wav -o take.csv --plot take.png
  scatsynth analyze gig/*.flac -o features/ --gate -35`)
    .action(analyze)
  addSettingFlags(command, voiceSettings.shape)
}

async function analyze(inputs: string[], { output, plot, inputChannel }: Options, command: Command): Promise<void> {
  const [{ runBatch }, { analyzeTake }] = await Promise.all([import('../batch.js'), import('../analyze-take.js')])
  const settings = voiceSettings.parse(settingsFromFlags(command, voiceSettings.shape))
  await runBatch({ inputs, output, plot, inputChannel, extension: '.csv' }, (job) => analyzeTake(job, settings))
}
