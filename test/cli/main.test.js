import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { text } from 'node:stream/consumers'
import t from 'tap'
import { BIN, childEnv, scatsynth } from '#test/cli.js'

const commandsIn = (help) =>
  [
    ...help
      .split('Commands:')[1]
      .split('\n\n')[0]
      .matchAll(/^ {2}([a-z]+)/gm),
  ]
    .map(([, name]) => name)
    .filter((name) => name !== 'help')

t.test('every command has an example in its help', async (t) => {
  const commands = commandsIn(scatsynth(['--help']).stdout).map((name) => [name])
  commands.push(...commandsIn(scatsynth(['db', '--help']).stdout).map((name) => ['db', name]))
  t.ok(commands.length >= 21)
  for (const words of commands)
    t.match(scatsynth([...words, '--help']).stdout, new RegExp(`Examples?:[^]*scatsynth ${words.join(' ')}`))
})

t.test('a misspelt command is wrong usage, in one line', async (t) => {
  t.match(scatsynth(['rendr']), { status: 2, stderr: /^scatsynth: unknown command 'rendr'.*render\?\)\n$/ })
})

t.test('a forgotten option or a stray word is told what to do', async (t) => {
  t.match(scatsynth(['render', 'in.wav', 'out.wav']), { status: 2, stderr: /^scatsynth: .*-o.*See --help.*\n$/ })
  t.match(scatsynth(['db', 'show', 'my', 'horn.db']), { status: 2, stderr: /^scatsynth: .*Quote a name.*\n$/ })
})

t.test('a reader that stops early gets no stack trace', async (t) => {
  const child = spawn(process.execPath, [BIN, 'play', '--help'], { env: childEnv() })
  child.stdout.destroy()
  const [errors, [status]] = await Promise.all([text(child.stderr), once(child, 'exit')])
  t.same([errors, status], ['', 0])
})
