#!/usr/bin/env node
import { readFileSync } from 'node:fs'
import { Command, CommanderError } from 'commander'
import { packagePath } from '../node/files/package-path.js'
import { printable, reportFailure } from './messages.js'

/** In the order of `--help`. Only the one that is asked for is loaded. */
const COMMANDS = new Map<string, () => Promise<{ register: (program: Command) => void }>>([
  ['web', () => import('./commands/web.js')],
  ['play', () => import('./commands/play.js')],
  ['demo', () => import('./commands/demo.js')],
  ['render', () => import('./commands/render.js')],
  ['midi', () => import('./commands/midi.js')],
  ['kit', () => import('./commands/kit.js')],
  ['analyze', () => import('./commands/analyze.js')],
  ['db', () => import('./commands/db.js')],
  ['blend', () => import('./commands/blend.js')],
  ['morph', () => import('./commands/morph.js')],
  ['vowel', () => import('./commands/vowel.js')],
  ['calibrate', () => import('./commands/calibrate.js')],
  ['devices', () => import('./commands/devices.js')],
  ['presets', () => import('./commands/presets.js')],
])

/** What to do about the complaints of Commander's that do not say. */
const ADVICE: [RegExp, string][] = [
  [/too many arguments/, ' Quote a name that has spaces, or see --help for examples.'],
  [/required option|missing required|argument missing|unknown option '[^']*'$/, '. See --help for examples.'],
]

function usageLine(complaint: string): string {
  const line = printable(complaint.replace(/^error/, 'scatsynth').trim())
  return `${line}${ADVICE.find(([pattern]) => pattern.test(line))?.[1] ?? ''}\n`
}

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as Record<string, string>
const program = new Command('scatsynth')
  .description(description)
  .version(version)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(usageLine(text)) })
  .addHelpText('after', '\nPut on headphones and run "scatsynth web", or start with "scatsynth demo".')

// A reader that has had enough, as in `| head`, is no failure of ours. Each write's callback hears of it.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exitCode = 1
  })
}

try {
  const asked = COMMANDS.get(process.argv[2])
  for (const load of asked ? [asked] : COMMANDS.values()) (await load()).register(program)
  await program.parseAsync()
} catch (error) {
  // Commander has already said what was wrong.
  process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : reportFailure(error)
}
