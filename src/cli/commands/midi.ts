import { basename, extname } from 'node:path'
import type { Command } from 'commander'
import { UsageError } from '../../errors.js'
import { midiSettings } from '../../midi/settings.js'
import type { TakeFindings } from '../../score/arrange.js'
import { keyName, transposed } from '../../score/key.js'
import { STRAIGHT_PERCENT } from '../../score/score.js'
import { type TakeSettings, takeSettings } from '../../score/settings.js'
import type { Transcription } from '../../engine/transcribe.js'
import { musicSettings } from '../../music/settings.js'
import { voiceSettings } from '../../voice/settings.js'
import type { Job } from '../batch.js'
import { profileOption, singerOf } from '../profile-option.js'
import { addSettingFlags, settingsFromFlags } from '../setting-flags.js'
import { addPresetOption, resolveSettings } from '../sound-options.js'

interface Options {
  output: string
  plot?: string
  profile?: string
  asLive?: boolean
  findKey?: boolean
}

/** Further out than this, some notes begin to land on the wrong key. */
const NOTICEABLE_CENTS = 20
const FEWEST_NOTES_FOR_TUNING = 5

export function register(program: Command): void {
  const command = program
    .command('midi')
    .description('write a recorded voice as a MIDI file, lined up with the audio')
    .argument('<inputs...>', 'recordings of a voice; - is standard input')
    .requiredOption('-o, --output <path>', 'the MIDI file, or a folder for several; - is standard output')
    .option('--plot <path>', 'a PNG piano roll over the sung pitch, or a folder for several')
    .option('--as-live', 'exactly what "play --midi-out" would send, with the delay left in')
    .option('--find-key', 'name the key that was sung, and write its signature')
    .addOption(profileOption())
    .addHelpText(
      'after',
      `
Examples:
  scatsynth midi take.wav -o take.mid --plot take.png
  scatsynth midi solo.m4a -o solo.mid --bpm 132 --grid 1/8 --swing 64 --downbeat 1.82
  scatsynth midi takes/*.wav -o midi/ --midi-profile plain --follow drift --find-key`,
    )
    .action(convert)
  addSettingFlags(addPresetOption(command), {
    ...takeSettings.shape,
    ...midiSettings.shape,
    ...musicSettings.shape,
    ...voiceSettings.shape,
  })
}

/** Refuses an option that would be silently ignored. */
function checkOptions(given: Partial<TakeSettings>, { asLive, findKey }: Options): void {
  const wholeTakeFlag = given.grid ? '--grid' : given.follow ? '--follow' : findKey ? '--find-key' : undefined
  if (asLive && wholeTakeFlag) {
    throw new UsageError(`${wholeTakeFlag} needs the whole take in view. Leave out it or --as-live.`)
  }
  if (given.grid && given.bpm === undefined) {
    throw new UsageError('--grid needs the tempo that was sung to. Add it, as in --bpm 120.')
  }
  const swings = (given.swingPercent ?? STRAIGHT_PERCENT) !== STRAIGHT_PERCENT
  if (!given.grid && (swings || given.downbeatSeconds)) {
    throw new UsageError(`${swings ? '--swing' : '--downbeat'} shapes a grid. Add one, as in --grid 1/8.`)
  }
  if (swings && given.grid?.endsWith('t')) {
    throw new UsageError('--swing does not apply to triplets. Use a grid such as 1/8, or leave it out.')
  }
}

function tuningRemark({ offsetCents }: TakeFindings, noteCount: number, isFollowed: boolean): string[] {
  const cents = Math.round(Math.abs(offsetCents))
  const amount = `about ${cents} cents ${offsetCents < 0 ? 'flat' : 'sharp'}`
  if (isFollowed) return noteCount > 0 ? [`sung ${cents === 0 ? 'at concert pitch' : amount}`] : []
  return cents > NOTICEABLE_CENTS && noteCount >= FEWEST_NOTES_FOR_TUNING
    ? [`sung ${amount}, which --follow tuning corrects`]
    : []
}

function keyRemark({ key }: TakeFindings): string {
  return key ? `the key is likeliest ${keyName(key)}` : 'too few different notes to name a key'
}

function report({ log, findings }: Transcription, { tell, warn }: Job, isFollowed: boolean, namesKey: boolean): void {
  const noteCount = log.notes().length
  if (noteCount === 0) warn('no sung notes were found. If the voice is faint, raise --sensitivity or lower --gate.')
  if (findings === undefined) return
  const { crowdedOutCount } = findings
  if (crowdedOutCount > 0) warn(`the grid had no room for ${crowdedOutCount} of the notes. A finer --grid keeps them.`)
  const remarks = [...tuningRemark(findings, noteCount, isFollowed), ...(namesKey ? [keyRemark(findings)] : [])]
  if (remarks.length > 0) tell([`${noteCount} ${noteCount === 1 ? 'note' : 'notes'}`, ...remarks].join('; '))
}

async function convert(inputs: string[], options: Options, command: Command): Promise<void> {
  const given = settingsFromFlags(command, takeSettings.shape)
  checkOptions(given, options)
  const [{ transcribe }, { encodeMidiFile, encodeMidiScore }, { OutputFile }, { runBatch }] = await Promise.all([
    import('../../engine/transcribe.js'),
    import('../../formats/midi/write.js'),
    import('../../node/files/output.js'),
    import('../batch.js'),
  ])
  const singer = await singerOf(options.profile)
  const settings = { ...(await resolveSettings(command)), ...given, asLive: options.asLive, singer }
  const request = { inputs, output: options.output, extension: '.mid', plot: options.plot } as const
  await runBatch(request, async (job) => {
    const { source, output, plot } = job
    const transcription = await transcribe(source.monoBlocks(), source.sampleRateHz, settings)
    const name = basename(source.name, extname(source.name))
    const { log, track, score, findings } = transcription
    const keySignature = options.findKey ? findings?.key : undefined
    const bytes = score
      ? encodeMidiScore({ ...score, keySignature }, { ...settings, name, stepSeconds: track.stepSeconds })
      : encodeMidiFile(log, { bpm: given.bpm, name })
    if (score && findings) {
      findings.key = transposed({ ...score, keySignature }, settings.transposeSemitones).keySignature
    }
    // The picture is drawn between the writing and the renaming, so that a failure of either leaves neither.
    const file = await OutputFile.create(output)
    try {
      await file.write(bytes)
      if (plot !== undefined) {
        const { writePianoRoll } = await import('../../formats/plot/piano-roll.js')
        await writePianoRoll(plot, name, transcription, settings.transposeSemitones)
      }
      await file.commit()
    } finally {
      await file.abort()
    }
    report(transcription, job, Boolean(given.follow), options.findKey === true)
  })
}
