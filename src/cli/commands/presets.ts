import type { Command } from 'commander'
import { printable, tell, warn } from '../messages.js'

export function register(program: Command): void {
  program
    .command('presets')
    .description('list the presets')
    .addHelpText('after', '\nExample:\n  scatsynth presets\n  scatsynth play --preset plunger')
    .action(list)
}

async function list(): Promise<void> {
  const [{ listPresets }, { userFolder }] = await Promise.all([
    import('../../node/files/presets.js'),
    import('../../node/files/home.js'),
  ])
  const presets = await listPresets()
  const width = Math.max(...presets.map(({ name }) => name.length))
  for (const { name, description, isBuiltIn, problem } of presets) {
    if (problem !== undefined) warn(problem)
    else
      console.log(printable(`${name.padEnd(width)}  ${isBuiltIn ? 'built in' : 'yours   '}  ${description}`.trimEnd()))
  }
  tell(`Your own presets go in ${userFolder('presets')}`)
}
