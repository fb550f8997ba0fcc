import { type Command, Option } from 'commander'
import { HIGHEST_RATE_HZ, LOWEST_RATE_HZ } from '../../formats/audio/stream.js'
import { WAV_FORMATS } from '../../formats/audio/wav-encoding.js'
import { changesOption } from '../changes-option.js'
import { inputChannelOption } from '../input-channel.js'
import { kitOption } from '../kit-option.js'
import { wholeNumberFrom } from '../numbers.js'
import { profileOption } from '../profile-option.js'
import { type RenderOptions, USUAL_RATE_HZ, renderFlags } from '../render/options.js'
import { addSettingFlags } from '../setting-flags.js'
import { addSoundOptions } from '../sound-options.js'

export function register(program: Command): void {
  const rateHz = wholeNumberFrom(LOWEST_RATE_HZ, HIGHEST_RATE_HZ)
  const command = program
    .command('render')
    .description('play a recorded voice, a MIDI file or a project through an instrument')
    .argument('<inputs...>', 'recordings of a voice, MIDI files or projects; - is standard input')
    .requiredOption('-o, --output <path>', 'the WAV file, or a folder for several; - is standard output')
    .addOption(new Option('--format <name>', 'the samples of the WAV file').choices(WAV_FORMATS).default('int24'))
    .option('--as-live', 'exactly what a performer would hear, with the delay left in')
    .addOption(kitOption())
    .addOption(profileOption())
    .addOption(inputChannelOption())
    .addOption(changesOption())
    .option('--track <number>', 'only this track with notes, of a MIDI file or a project', wholeNumberFrom(1, Infinity))
    .option('--rate <hz>', `the sample rate for notes (default ${USUAL_RATE_HZ})`, rateHz)
    .addHelpText(
      'after',
      `
Examples:
  scatsynth render take.wav -o trumpet.wav --octave auto --inflection 0
  scatsynth render take.wav -o horns.wav --key F --harmony -3,-5 --section tenor-sax,trombone
  scatsynth render takes/*.m4a -o bass/ -i bass --key F --scale blues
  scatsynth render take.mid -o muted.wav --horn-mute harmon`,
    )
    .action(async (inputs: string[], options: RenderOptions) => {
      await (await import('../render/render.js')).render(inputs, options, command)
    })
  addSettingFlags(addSoundOptions(command), renderFlags)
}
