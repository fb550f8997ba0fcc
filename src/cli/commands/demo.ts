import type { Command } from 'commander'

export function register(program: Command): void {
  program.command('demo')
    .description('sing a built-in phrase, and write the voice, a trumpet, a bass, a MIDI file and a picture')
    .option('-o, --output <folder>', 'where the five files go', 'scatsynth-demo')
    .addHelpText('after', `
Examples:
  scatsynth demo
  scatsynth demo -o first-try`)
    .action(async ({ output }: { output: string }) => (await import('../demo.js')).writeDemo(output))
}
