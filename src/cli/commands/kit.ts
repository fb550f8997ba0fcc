import type { Command } from 'commander'
import { USUAL_SOUNDS } from '../../drums/names.js'
import { DEFAULT_SETTINGS } from '../../engine/settings.js'
import { UsageError } from '../../errors.js'
import { shellWord } from '../../formats/suggest.js'
import { refuseUnwritable } from '../../node/files/output.js'
import { voiceSetup } from '../../voice/setup.js'
import type { AudioOptions } from '../audio-options.js'
import { inputChannelOption } from '../input-channel.js'
import { tell } from '../messages.js'
import { refuseNoPath } from '../path-checks.js'

interface LearnOptions extends Pick<AudioOptions, 'input' | 'inputChannel'> {
  output: string
  sounds?: string
}

const EXAMPLES = `
Examples:
  scatsynth kit learn -o mine.json                 # asks for each sound
  scatsynth kit learn -o mine.json --sounds kick,snare,hihat,clap,crash
  scatsynth kit learn sounds/ -o mine.json         # kick.wav, snare.wav, hihat-closed.wav, hihat-open.wav
  scatsynth play --kit mine.json`

async function learn(folder: string | undefined, { output, sounds, input, inputChannel }: LearnOptions): Promise<void> {
  if (folder !== undefined && (sounds ?? input) !== undefined) {
    throw new UsageError("--sounds and --input are for learning by prompts. A folder's files name its sounds.")
  }
  const names = sounds?.split(',').map((name) => name.trim()).filter(Boolean) ?? USUAL_SOUNDS
  if (names.length === 0) throw new UsageError('--sounds needs some names, as in kick,snare,hihat.')
  const [{ verdictOn }, { kitSchema }, { refuseOtherJson, writeJson }] = await Promise.all([
    import('../../drums/learn.js'), import('../../drums/kit.js'), import('../../node/files/json-file.js'),
  ])
  refuseNoPath('-o', output)
  refuseUnwritable(output)
  await refuseOtherJson(output, kitSchema, 'kit')
  const setup = voiceSetup(DEFAULT_SETTINGS)
  const kit = folder === undefined
    ? await (await import('../kit/by-prompts.js')).learnByPrompts(names, setup, { input, inputChannel })
    : await (await import('../kit/from-folder.js')).learnFromFolder(folder, setup, inputChannel)
  await writeJson(output, kit)
  const width = Math.max(...kit.sounds.map(({ name }) => name.length))
  for (const { name, key, examples } of kit.sounds) {
    tell(`${name.padEnd(width)}  key ${key}  ${examples.length} examples`)
  }
  tell(verdictOn(kit))
  tell(`Saved to ${output}. Use it with: scatsynth play --kit ${shellWord(output)}`)
}

export function register(program: Command): void {
  program
    .command('kit')
    .description('learn your beatbox sounds, so that they play drums')
    .addHelpText('after', EXAMPLES)
    .command('learn')
    .description('learn up to eight sounds, from about ten examples of each')
    .argument('[folder]', 'holds a recording of each sound, named for its drum (default: ask for them)')
    .requiredOption('-o, --output <file>', 'the kit to write')
    .option('--sounds <names>', `the sounds to ask for (default: ${USUAL_SOUNDS.join(',')})`)
    .option('--input <device|file>', 'the microphone, by any part of its name in "scatsynth devices", or a recording')
    .addOption(inputChannelOption())
    .addHelpText('after', EXAMPLES)
    .action(learn)
}
