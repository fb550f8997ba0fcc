import { type Command, Option } from 'commander'
import { WAV_FORMATS, type WavFormat, WavWriter } from '../../node/audio-files/wav-writer.js'
import { profileOption, singerOf } from '../profile-option.js'
import { addSoundOptions, resolveSettings } from '../sound-options.js'

interface Options {
  output: string
  format: WavFormat
  asLive?: boolean
  profile?: string
}

export function register(program: Command): void {
  const command = program
    .command('render')
    .description('play a recorded voice through an instrument')
    .argument('<inputs...>', 'recordings of a voice; - is standard input')
    .requiredOption('-o, --output <path>', 'the WAV file, or a folder for several; - is standard output')
    .addOption(new Option('--format <name>', 'the samples of the WAV file').choices(WAV_FORMATS).default('int24'))
    .option('--as-live', 'exactly what a performer would hear, with the delay left in')
    .addOption(profileOption())
    .addHelpText(
      'after',
      `
Examples:
  scatsynth render take.wav -o trumpet.wav --octave 1
  scatsynth render takes/*.m4a -o bass/ -i bass --key F --scale blues`,
    )
    .action(render)
  addSoundOptions(command)
}

async function render(
  inputs: string[],
  { output, format, asLive = false, profile }: Options,
  command: Command,
): Promise<void> {
  const [{ Renderer }, { loadInstrument }, { runBatch }, { rangeAdvice }, { refuseOverwrite }] = await Promise.all([
    import('../../engine/renderer.js'),
    import('../../node/database/load.js'),
    import('../batch.js'),
    import('../range-advice.js'),
    import('../../node/files/output.js'),
  ])
  const settings = await resolveSettings(command)
  const singer = await singerOf(profile)
  const instrument = await loadInstrument(settings.instrument)
  refuseOverwrite(output, [settings.instrument])
  await runBatch({ inputs, output, extension: '.wav' }, async ({ source, output: path, tell, warn }) => {
    const { sampleRateHz } = source
    const renderer = new Renderer(sampleRateHz, instrument, settings, asLive, singer)
    const writer = await WavWriter.create(path, { sampleRateHz, channelCount: 1, format })
    let isHeard = false
    try {
      // Each block is written while the next is read and played.
      let writing = Promise.resolve()
      for await (const block of source.monoBlocks()) {
        const played = renderer.process(block)
        isHeard ||= played.some(Boolean)
        await writing
        writing = writer.write([played])
        writing.catch(() => undefined)
      }
      await writing
      await writer.write([renderer.finish()])
      await writer.commit()
    } finally {
      await writer.abort()
    }
    if (!isHeard) warn('the result is silent. If the voice is faint, raise --sensitivity or lower --gate.')
    const advice = rangeAdvice(renderer.sungRange, instrument, settings.octave ?? instrument.drive.octave)
    if (advice !== undefined) tell(advice)
  })
}
