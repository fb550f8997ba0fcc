import type { Command } from 'commander'
import { kitSettings } from '../../drums/settings.js'
import { midiSettings } from '../../midi/settings.js'
import { musicSettings } from '../../music/settings.js'
import { playerSettings } from '../../player/settings.js'
import { parseMeter, takeSettings } from '../../score/settings.js'
import { voiceSettings } from '../../voice/settings.js'
import { changesOption, readChart } from '../changes-option.js'
import { inputChannelOption } from '../input-channel.js'
import { kitOf, kitOption } from '../kit-option.js'
import { type MidiOptions, checkOptions, formatOf, outputFlags } from '../midi/options.js'
import { profileOption, singerOf } from '../profile-option.js'
import { addSettingFlags, settingsFromFlags } from '../setting-flags.js'
import { addPresetOption, resolveSettings } from '../sound-options.js'

const { harmony } = playerSettings.shape
const { kitMode } = kitSettings.shape
const OWN_FLAGS = { ...takeSettings.shape, ...outputFlags, ...musicSettings.shape, harmony, kitMode }

export function register(program: Command): void {
  const command = program
    .command('midi')
    .description('write a recorded voice as a MIDI file, lined up with the audio, or as a score')
    .argument('<inputs...>', 'recordings of a voice; - is standard input')
    .requiredOption('-o, --output <path>', 'a .mid, .musicxml or .mxl file, or a folder; - is standard output')
    .option('--plot <path>', 'a PNG piano roll over the sung pitch, or a folder for several')
    .option('--as-live', 'exactly what "play --midi-out" would send, with the delay left in')
    .option('--find-key', 'name the key that was sung, and write its signature')
    .addOption(changesOption())
    .addOption(kitOption())
    .addOption(profileOption())
    .addOption(inputChannelOption())
    .addHelpText(
      'after',
      `
Examples:
  scatsynth midi take.wav -o take.mid --plot take.png
  scatsynth midi solo.m4a -o solo.mid --bpm 132 --grid 1/8 --swing 64 --downbeat 1.82
  scatsynth midi solo.m4a -o solo.musicxml --bpm auto --key Gm --written-pitch Bb
  scatsynth midi takes/*.wav -o midi/ --midi-profile plain --follow drift --find-key`,
    )
    .action(run)
  addSettingFlags(addPresetOption(command), { ...OWN_FLAGS, ...midiSettings.shape, ...voiceSettings.shape })
}

async function run(inputs: string[], options: MidiOptions, command: Command): Promise<void> {
  const given = settingsFromFlags(command, OWN_FLAGS)
  checkOptions(options, given)
  const { output, plot, inputChannel, changes, asLive, findKey = false } = options
  const format = formatOf(options, given)
  const [{ convert }, { runBatch }] = await Promise.all([import('../midi/convert.js'), import('../batch.js')])
  const request = {
    ...(await resolveSettings(command)),
    // A page that was barred at a tempo that nobody sang could not be read.
    ...(format !== 'mid' && { bpm: 'auto' as const }),
    ...given,
    format,
    asLive,
    findsKey: findKey,
    kit: await kitOf(options.kit),
    singer: await singerOf(options.profile),
    chart: changes === undefined ? undefined : (await readChart(changes))(parseMeter(given.meter ?? '')?.count),
  }
  await runBatch({ inputs, output, extension: `.${format}`, plot, inputChannel }, (job) => convert(job, request))
}
