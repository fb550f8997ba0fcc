// Turns one recording into the file that `midi` was asked for.
import { basename, extname } from 'node:path'
import { type TranscribeOptions, scoreTake, transcribe } from '../../engine/transcribe.js'
import { encodeMidiFile, encodeMidiScore } from '../../formats/midi/write.js'
import type { WrittenPitch } from '../../formats/musicxml/staff.js'
import type { Roll } from '../../formats/plot/piano-roll.js'
import type { Settings } from '../../engine/settings.js'
import { allowedNotes, keyOf } from '../../music/key.js'
import { NO_NOTES } from '../../music/scale.js'
import { OutputFile, writeOutput } from '../../node/files/output.js'
import { type Tonality, harmonize } from '../../player/harmonize.js'
import type { TimedChanges } from '../../score/changes.js'
import type { Grid } from '../../score/grid.js'
import { notesOfSignature, signatureOf, transposed, transposedKey } from '../../score/key.js'
import type { Score } from '../../score/score.js'
import { parseMeter } from '../../score/settings.js'
import type { Job } from '../batch.js'
import type { Format } from './options.js'
import { noNotesWarning, noPulseError, rangeWarning, report } from './report.js'

export type Request = Settings & TranscribeOptions & { format: Format; writtenPitch?: WrittenPitch; findsKey: boolean }

interface Result {
  bytes: Uint8Array
  roll: Roll
  /** Called once the files are written. */
  report: () => void
}

async function asLive({ source, warn }: Job, name: string, request: Request): Promise<Result> {
  const { log, track } = await transcribe(source.monoBlocks(), source.sampleRateHz, request)
  const key = keyOf(request)
  const bytes = encodeMidiFile(log, {
    name,
    bpm: request.bpm === 'auto' ? undefined : request.bpm,
    meter: parseMeter(request.meter ?? ''),
    keySignature: key && transposedKey(signatureOf(key), request.transposeSemitones),
  })
  return { bytes, roll: { log, track }, report: () => log.notes().length === 0 && warn(noNotesWarning(request.kit)) }
}

async function encodePage(score: Score, title: string, grid: Grid | undefined, request: Request): Promise<Uint8Array> {
  const { transposeSemitones, writtenPitch, midiProgram, format, chart } = request
  const { encodeMusicXml } = await import('../../formats/musicxml/write.js')
  const programs = score.tracks.map(({ isDrums }) => (isDrums ? undefined : (midiProgram ?? undefined)))
  const xml = encodeMusicXml(transposed(score, transposeSemitones), {
    title, grid, writtenPitch, programs, chart, chartSemitones: transposeSemitones,
  })
  if (format === 'musicxml') return new TextEncoder().encode(xml)
  return (await import('../../formats/musicxml/compress.js')).compressMusicXml(xml)
}

/** Adds the harmony's voices, which follow the chart, the chord, the key that was given or the one that was found. */
function withHarmony(score: Score, changes: TimedChanges | undefined, request: Request): Score {
  if (request.harmony === null) return score
  const notes = allowedNotes(request) || (score.keySignature ? notesOfSignature(score.keySignature.sharps) : NO_NOTES)
  const fixed = { allowedNotes: notes, chordNotes: request.chord === null ? NO_NOTES : notes }
  const [lead, ...drums] = score.tracks
  // Under a note that anticipates a change, the voices take the chord to which that note was snapped.
  const tonalityAt = (seconds: number): Tonality =>
    changes?.under(lead.notes.find(({ endSeconds }) => endSeconds >= seconds) ?? lead.notes[0]) ?? fixed
  return { ...score, tracks: [lead, ...harmonize(lead, request.harmony, tonalityAt), ...drums] }
}

/** Beatboxing alone makes no empty part for the voice, nor singing alone one for the drums. */
function withoutRests(score: Score): Score {
  const tracks = score.tracks.filter(({ notes }) => notes.length > 0)
  return score.tracks.some(({ isDrums }) => isDrums) && tracks.length > 0 ? { ...score, tracks } : score
}

async function asTake(job: Job, name: string, request: Request): Promise<Result> {
  const { source } = job
  const take = await scoreTake(source.monoBlocks(), source.sampleRateHz, request)
  const { track, findings, grid, changes } = take
  if (request.chart && findings.lacksPulse) throw noPulseError(source.name)
  const lead = request.findsKey && findings.key ? { ...take.score, keySignature: findings.key } : take.score
  const score = withoutRests(withHarmony(lead, changes, request))
  const bytes = request.format === 'mid'
    ? encodeMidiScore(score, { ...request, name, stepSeconds: track.stepSeconds })
    : await encodePage(score, name, grid, request)
  const questions = { ...request, isFollowed: Boolean(request.follow), findsPulse: request.bpm === 'auto' }
  const tell = (): void => {
    report(take, questions, job)
    const warning = rangeWarning(take.score, request.writtenPitch ?? 'concert', request.transposeSemitones)
    if (warning !== undefined) job.warn(warning)
  }
  return { bytes, roll: { score, track }, report: tell }
}

export async function convert(job: Job, request: Request): Promise<void> {
  const { source, output, plot } = job
  const name = basename(source.name, extname(source.name))
  const result = await (request.asLive ? asLive : asTake)(job, name, request)
  // The picture is drawn between the writing and the renaming, so that a failure of either leaves neither.
  const file = await OutputFile.create(output)
  try {
    await file.write(result.bytes)
    if (plot !== undefined) {
      const { encodePianoRoll } = await import('../../formats/plot/piano-roll.js')
      await writeOutput(plot, encodePianoRoll(name, result.roll, request.transposeSemitones))
    }
    await file.commit()
  } finally {
    await file.abort()
  }
  result.report()
}
