// Scores the product on a folder of labelled singing: npm run eval -- DIR
import { readdir } from 'node:fs/promises'
import { join, parse, resolve } from 'node:path'
import { printable, reportFailure, warn } from '../../src/cli/messages.js'
import { mean } from '../../src/dsp/math.js'
import { UsageError, UserError } from '../../src/errors.js'
import { readMono } from '../../src/node/audio-files/read.js'
import { fileError } from '../../src/node/files/file-error.js'
import { noteScorers } from './notes.js'
import { pitchScorer } from './pitch.js'
import { pluckScorer } from './plucks.js'
import { type Scorer, readLabels } from './scorer.js'

const SCORERS: Scorer[] = [pitchScorer, ...noteScorers, pluckScorer]
const RECORDING = /\.(wav|aiff?|flac|ogg|opus|mp3|m4a|caf)$/i

function printTable({ title, scoreNames }: Scorer, scores: Map<string, number[]>): void {
  const takes = [...scores.values()]
  const means = scoreNames.map((_, column) => mean(takes.map((row) => row[column]).filter(Number.isFinite)))
  const rows = [...scores, [`mean of ${scores.size}`, means] as const]
    .map(([name, row]) => [printable(name), ...row.map((score) => (Number.isFinite(score) ? score.toFixed(3) : '-'))])
  const lines = [[title, ...scoreNames], ...rows]
  const widths = lines[0].map((_, column) => Math.max(...lines.map((line) => line[column].length)))
  for (const [name, ...cells] of lines) {
    console.log([name.padEnd(widths[0]), ...cells.map((cell, index) => cell.padStart(widths[index + 1]))].join('  '))
  }
  console.log()
}

async function evaluate(folder: string): Promise<void> {
  const names = await readdir(folder).catch((error) => Promise.reject(fileError('read', folder, error)))
  let isScored = false
  for (const scorer of SCORERS) {
    const scores = new Map<string, number[]>()
    for (const name of names.filter((entry) => RECORDING.test(entry)).sort()) {
      const labelsName = parse(name).name + scorer.suffix
      if (!names.includes(labelsName)) continue
      const labels = await readLabels(join(folder, labelsName), scorer.labelColumns)
      scores.set(name, await scorer.score(await readMono(join(folder, name), { onWarning: warn }), labels))
    }
    if (scores.size > 0) printTable(scorer, scores)
    isScored ||= scores.size > 0
  }
  if (isScored) return
  const labelFiles = [...new Set(SCORERS.map(({ suffix }) => `take${suffix}`))]
  throw new UserError(`${folder} holds no labelled singing. Beside take.wav, put ${labelFiles.join(' or ')}.`)
}

try {
  if (process.argv.length !== 3) throw new UsageError('Name one folder, as in: npm run eval -- singing/')
  // npm runs a script in the package's folder, and says where the user was.
  await evaluate(resolve(process.env.INIT_CWD ?? '', process.argv[2]))
} catch (error) {
  process.exitCode = reportFailure(error)
}
