#!/usr/bin/env node
import { readFileSync, readdirSync } from 'node:fs'
import { Command, CommanderError } from 'commander'
import { packagePath } from '../io/package-path.js'
import { reportFailure } from './messages.js'

const { version, description } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as Record<string, string>
const program = new Command('scatsynth').description(description).version(version).exitOverride()
  .configureOutput({ outputError: (text, write) => write(`${text.replace(/^error/, 'scatsynth').trim().replaceAll('\n', ' ')}\n`) })

const names = readdirSync(new URL('commands', import.meta.url)).map((file) => file.replace('.js', ''))
for (const name of names.includes(process.argv[2]) ? [process.argv[2]] : names) {
  const { register } = (await import(`./commands/${name}.js`)) as { register: (program: Command) => void }
  register(program)
}

try {
  await program.parseAsync()
} catch (error) {
  // Commander has already said what was wrong.
  process.exitCode = error instanceof CommanderError ? (error.exitCode === 0 ? 0 : 2) : reportFailure(error)
}
