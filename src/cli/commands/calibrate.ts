import type { Command } from 'commander'
import { UsageError } from '../../errors.js'
import { type AudioOptions, addAudioOptions, audioRequestOf, inputFileOf } from '../audio-options.js'

interface CalibrateOptions extends AudioOptions {
  profile?: string
  loopback?: true
}

const EXAMPLES = `
Examples:
  scatsynth calibrate                        # 25 seconds, with prompts; play then uses the result
  scatsynth calibrate soundcheck.wav --profile club
  scatsynth calibrate --loopback --latency 10`

async function run(argument: string | undefined, options: CalibrateOptions): Promise<void> {
  if (argument !== undefined && options.input !== undefined)
    throw new UsageError('Give a recording or --input, not both.')
  const file = argument ?? inputFileOf(options)
  const request = audioRequestOf(options)
  if (options.loopback) {
    if (file !== undefined || request.output === null)
      throw new UsageError('--loopback needs real devices. Give it no recording and no --output none.')
    return (await import('../calibrate/loopback.js')).measureLoopback(request)
  }
  const [{ calibrateSinger }, { DEFAULT_PROFILE, NO_PROFILE }] = await Promise.all([
    import('../calibrate/singer.js'),
    import('../../node/files/profiles.js'),
  ])
  const name = options.profile ?? DEFAULT_PROFILE
  if (name === NO_PROFILE || name === '')
    throw new UsageError(`--profile "${name}" cannot name a profile. Choose another name.`)
  return calibrateSinger(file, options.inputChannel, request, name)
}

export function register(program: Command): void {
  const command = program
    .command('calibrate')
    .description(
      "fit to a singer and a microphone: noise floor, soft and loud, range, vowels, and each instrument's octave",
    )
    .argument(
      '[recording]',
      'a take with a rest, soft and loud notes, the range and the vowels (default: the microphone)',
    )
    .option('--profile <name>', 'the name or file to save it under (default: default, which play uses unasked)')
    .option('--loopback', "measure the devices' round trip instead, with the output joined to the input")
  addAudioOptions(command).addHelpText('after', EXAMPLES).action(run)
}
