// The flags of `midi` that are not settings, and which flags go together.
import { extname } from 'node:path'
import * as z from 'zod'
import { UsageError } from '../../errors.js'
import { WRITTEN_PITCHES, type WrittenPitch } from '../../formats/musicxml/staff.js'
import { STRAIGHT_PERCENT } from '../../score/score.js'
import type { TakeSettings } from '../../score/settings.js'

export interface MidiOptions {
  output: string
  plot?: string
  profile?: string
  changes?: string
  kit?: string
  inputChannel?: number
  asLive?: boolean
  findKey?: boolean
}

const FORMATS = ['mid', 'musicxml', 'mxl'] as const
export type Format = (typeof FORMATS)[number]

export const outputFlags = {
  format: z.enum(FORMATS).meta({
    flag: '--format <name>',
    description: "what to write to a folder or to standard output; a file's extension says otherwise",
  }),
  writtenPitch: z.enum(Object.keys(WRITTEN_PITCHES) as WrittenPitch[]).default('concert').meta({
    flag: '--written-pitch <horn>',
    description: 'MusicXML: write the part for a transposing horn',
  }),
}

/** What the user gave as flags. */
export interface Given extends Partial<TakeSettings> {
  format?: Format
  writtenPitch?: WrittenPitch
  chord?: string | null
}

export function formatOf({ output }: MidiOptions, { format }: Given): Format {
  const extension = extname(output).slice(1).toLowerCase()
  return format ?? (extension === 'xml' ? 'musicxml' : (FORMATS.find((name) => name === extension) ?? 'mid'))
}

/** Refuses an option that would be silently ignored. */
export function checkOptions(options: MidiOptions, given: Given): void {
  const isPage = formatOf(options, given) !== 'mid'
  const hasTempo = given.bpm !== undefined || isPage
  const swings = (given.swingPercent ?? STRAIGHT_PERCENT) !== STRAIGHT_PERCENT
  const isInTriplets = given.grid?.endsWith('t')
  const wholeTake = firstOf({
    '--grid': given.grid,
    '--follow': given.follow,
    '--find-key': options.findKey,
    '--bpm auto': given.bpm === 'auto',
    '--downbeat': given.downbeatSeconds,
    '--changes': options.changes,
    'MusicXML': isPage,
  })
  const timed = firstOf({ '--grid': given.grid, '--downbeat': given.downbeatSeconds, '--changes': options.changes })
  const refusal = firstOf({
    [`${wholeTake} needs the whole take in view. Leave out it or --as-live.`]: options.asLive && wholeTake,
    [`${timed} needs the tempo that was sung to. Add it, as in --bpm 120 or --bpm auto.`]: timed && !hasTempo,
    '--swing shapes a grid. Add one, as in --grid 1/8.': swings && !given.grid && !isPage && given.bpm !== 'auto',
    '--swing does not apply to triplets. Use a grid such as 1/8, or leave it out.': swings && isInTriplets,
    [`${given.meter} has no triplets on the beat. Use --grid 1/8 or 1/16.`]:
      isInTriplets && given.meter?.endsWith('/8'),
    [`Bars of ${given.meter} do not hold whole quarter notes. Use --grid 1/8.`]:
      given.grid === '1/4' && /[13579]\/8$/.test(given.meter ?? ''),
    '--chord and --changes both choose the notes. Leave one out.': options.changes && given.chord,
    '--written-pitch is for MusicXML. To move the keys of a MIDI file, use --transpose.': given.writtenPitch && !isPage,
  })
  if (refusal !== undefined) throw new UsageError(refusal)
}

/** The first name whose value holds. */
function firstOf(cases: Record<string, unknown>): string | undefined {
  return Object.keys(cases).find((name) => cases[name])
}
