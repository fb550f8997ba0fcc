import { type Command, InvalidArgumentError } from 'commander'
import { keyOfNoteName } from '../../builder/sources/names.js'
import { keyToHz } from '../../dsp/units.js'
import { UsageError } from '../../errors.js'
import { vowelSettings } from '../../studio/settings.js'
import { inputChannelOption } from '../input-channel.js'
import { addSettingFlags, settingsFromFlags } from '../setting-flags.js'
import type { StudioOptions } from '../studio-job.js'

interface Options extends StudioOptions {
  to: string
  hold?: number
}

/** From C1 to C7. */
const HELD_RANGE_HZ = [32, 2100]

export function register(program: Command): void {
  const command = program.command('vowel')
    .description("put one singer's timbre on another's vowel")
    .argument('<timbre>', 'the singer to keep: a held vowel, or a glissando on one')
    .requiredOption('--to <file>', 'the vowel to take, sung by anybody')
    .requiredOption('-o, --output <file>', 'the WAV file; - is standard output')
    .option('--plot <file>', 'also draw both recordings and the result, as a PNG')
    .option('--hold <pitch>', 'hold this pitch out of a glissando: a note such as A3, or hertz', parsePitchHz)
    .addOption(inputChannelOption())
    .addHelpText('after', `
Examples:
  scatsynth vowel my-ee.wav --to her-ah.wav -o my-ah.wav
  scatsynth vowel my-glide.wav --to her-ah.wav --hold A3 --seconds 4 -o held.wav`)
    .action(run)
  addSettingFlags(command, vowelSettings.shape)
}

export function parsePitchHz(text: string): number {
  const key = keyOfNoteName(text)
  const hz = key === undefined ? Number(text) : keyToHz(key)
  if (hz >= HELD_RANGE_HZ[0] && hz <= HELD_RANGE_HZ[1]) return hz
  throw new InvalidArgumentError(`Give a note such as A3 or F#4, or from ${HELD_RANGE_HZ.join(' to ')} Hz.`)
}

async function run(timbrePath: string, options: Options, command: Command): Promise<void> {
  const given = settingsFromFlags(command, vowelSettings.shape)
  const { edgeHz, seconds } = vowelSettings.parse(given)
  const { hold } = options
  if (hold === undefined && given.seconds !== undefined) {
    throw new UsageError('--seconds is the length of a held note. Add --hold and a pitch.')
  }
  const [{ transformVowel }, { holdPitch }, { analyzeTake }, { runStudioJob }] = await Promise.all([
    import('../../studio/vowel/vowel.js'),
    import('../../studio/vowel/hold.js'),
    import('../../studio/take.js'),
    import('../studio-job.js'),
  ])
  await runStudioJob({ ...options, title: 'vowel', inputs: [timbrePath, options.to] }, ([recorded, vowel], report) => {
    const timbre = hold === undefined ? recorded : analyzeTake(recorded.name, holdPitch(recorded, hold, seconds))
    return transformVowel(timbre, vowel, edgeHz, report)
  })
}
