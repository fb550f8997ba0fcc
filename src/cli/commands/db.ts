import type { Command } from 'commander'
import { UsageError } from '../../errors.js'
import { wholeNumberFrom } from '../numbers.js'

/** The work is in another module, so that `--help` and the other commands never load it. */
const actions = (): Promise<typeof import('../db-actions.js')> => import('../db-actions.js')

export function register(program: Command): void {
  const db = program
    .command('db')
    .description('build, inspect and keep instruments')
    .addHelpText('after', '\nExample:\n  scatsynth db build recordings/oboe -o oboe.db && scatsynth play -i oboe.db')
  const subcommand = (
    name: keyof Awaited<ReturnType<typeof actions>>,
    description: string,
    ...examples: string[]
  ): Command =>
    db
      .command(name)
      .description(description)
      .addHelpText(
        'after',
        `\nExample:\n${examples.map((example) => `  scatsynth db ${name} ${example}`.trimEnd()).join('\n')}`,
      )
      .action(async (...input: unknown[]) =>
        ((await actions())[name] as (...input: unknown[]) => Promise<void>)(...input),
      )
  const database = ['<db>', "an instrument's name, or a database's path"] as const

  subcommand(
    'build',
    'make an instrument from recordings',
    'recordings/oboe -o oboe.db',
    'orchestra.sf2 --program 68 -o oboe.db',
  )
    .argument('<source>', 'a folder, one recording of several notes, an SFZ, an SF2 or SF3, or a recipe')
    .requiredOption('-o, --output <db>', 'a new path, or a database to replace')
    .option('--program <number>', "an SF2 or SF3's program, counted from 0", wholeNumberFrom(0, 127))
    .option('--bank <number>', 'the bank that holds the program (default: the lowest)', wholeNumberFrom(0, 128))
    .option('--articulation <name>', "an SFZ's keyswitch, by its label or its key, or all (default: the SFZ's own)")
    .option('--write-recipe <file>', 'also write all that was found as a recipe, to edit and build from')
    .option('--verbose', "name every file that was left out, and all of a SoundFont's programs")
    .allowExcessArguments()
    .hook('preAction', ({ args }) => {
      if (args.length === 1) return
      const advice = 'Name the folder that holds them, or quote a name that has spaces.'
      throw new UsageError(`db build takes one source, not ${args.length}. ${advice}`)
    })
  subcommand('list', 'list the built-in and installed instruments', '')
  subcommand('show', "list an instrument's templates and credits", 'trumpet', 'oboe.db --recipe > oboe.json')
    .argument(...database)
    .option('--json', 'print JSON, for programs')
    .option('--recipe', 'print its recipe with all that was found, and with paths from the current folder')
  subcommand('verify', 'check that a database is whole', 'oboe.db').argument(...database)
  subcommand('audition', 'play a scale, a crescendo, a long note and repeated notes to a file', 'oboe.db -o oboe.wav')
    .argument(...database)
    .requiredOption('-o, --output <wav>', 'where to write the sound')
  subcommand('edit', 'correct labels and markers on a local page', 'oboe.db')
    .argument(...database)
    .option('--port <number>', 'the port to serve it on (default: any free one)', wholeNumberFrom(0, 65535))
  subcommand('install', 'keep a copy of a database under a name, for -i NAME', 'oboe.db --name oboe')
    .argument('<db>', "a database's path")
    .requiredOption('--name <name>', 'the name to play it by')
    .option('--replace', 'replace an installed instrument of that name')
  subcommand('remove', 'drop an installed instrument', 'oboe').argument('<name>', 'its name')
}
