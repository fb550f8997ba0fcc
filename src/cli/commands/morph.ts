import { type Command, Option } from 'commander'
import { UsageError } from '../../errors.js'
import type { Pass } from '../../studio/morph/timeline.js'
import { flowSettings, soundMorphSettings } from '../../studio/settings.js'
import { inputChannelOption } from '../input-channel.js'
import { addSettingFlags, settingsFromFlags } from '../setting-flags.js'
import type { StudioOptions } from '../studio-job.js'

interface Options extends StudioOptions {
  sweep?: boolean
  corpus?: string
}

export function register(program: Command): void {
  const command = program.command('morph')
    .description('make a sound between two sounds')
    .argument('<first>', 'the sound at amount 0')
    .argument('<second>', 'the sound at amount 1')
    .requiredOption('-o, --output <file>', 'the WAV file; - is standard output')
    .option('--plot <file>', 'also draw both sounds and the result, as a PNG')
    .addOption(new Option('--sweep', 'start as the first sound and end as the second').conflicts(['amount', 'steps']))
    .addOption(inputChannelOption())
    .addHelpText('after', `
Examples:
  scatsynth morph morning.wav corner.wav --amount 0.5 -o between.wav
  scatsynth morph voice.wav oboe.wav --sweep --align none -o sweep.wav
  scatsynth morph ah.wav ee.wav --steps 5 --method flow --corpus singing.wav -o steps.wav`)
    .action(run)
  addSettingFlags(command, soundMorphSettings.shape)
    .option('--corpus <file>', 'for flow: some 20 s of the voice gliding between vowels (default: the two sounds)')
  addSettingFlags(command, flowSettings.shape)
}

async function run(firstPath: string, secondPath: string, options: Options, command: Command): Promise<void> {
  const given = settingsFromFlags(command, soundMorphSettings.shape)
  const givenFlow = settingsFromFlags(command, flowSettings.shape)
  const { amount, steps, method, alignment } = soundMorphSettings.parse(given), flow = flowSettings.parse(givenFlow)
  if (steps !== null && given.amount !== undefined) {
    throw new UsageError('--steps chooses its own amounts. Leave out --amount.')
  }
  if (method !== 'flow' && (options.corpus !== undefined || Object.keys(givenFlow).length > 0)) {
    throw new UsageError('--corpus, --flow, --envelope and --neighbours belong to audio flow. Add --method flow.')
  }
  if (flow.estimate !== 'graph' && options.corpus !== undefined) {
    throw new UsageError(`--flow ${flow.estimate} uses no corpus. Leave out one of them.`)
  }
  const amounts = steps === null ? [amount] : Array.from({ length: steps }, (_, step) => step / (steps - 1))
  const passes: Pass[] = options.sweep ? [[0, 1]] : amounts.map((steady) => [steady, steady])

  const [{ morph }, methods, { LONGEST_SECONDS, runStudioJob }] = await Promise.all([
    import('../../studio/morph/morph.js'),
    import('../../studio/morph/methods.js'),
    import('../studio-job.js'),
  ])
  const inputs = [firstPath, secondPath, ...(options.corpus === undefined ? [] : [options.corpus])]
  await runStudioJob({ ...options, title: 'morph', inputs }, ([first, second, corpus], report) => {
    if ((passes.length * (first.seconds + second.seconds)) / 2 > LONGEST_SECONDS) {
      throw new UsageError(`--steps ${steps} would last over ${LONGEST_SECONDS / 60} minutes. Take fewer steps.`)
    }
    const makers = {
      spectrogram: methods.spectrogramMethod,
      lsf: methods.lsfMethod,
      flow: () => methods.flowMethod(corpus ? [corpus] : [first, second], flow),
    }
    return morph(first, second, { passes, alignment, method: makers[method]() }, report)
  })
}
