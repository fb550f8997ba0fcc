import { appendFileSync, existsSync, mkdtempSync, readFileSync, renameSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { scratchFolder } from './cli.js'

const scratch = scratchFolder()

/** The test's side of fake-midi.cjs. Give `env` to the process that is to see these ports. */
export function fakeMidi(portNames) {
  const folder = mkdtempSync(join(scratch, 'midi-'))
  const sentPath = join(folder, 'sent.jsonl')
  const system = {
    env: {
      FAKE_MIDI: folder,
      NODE_OPTIONS: `--require ${JSON.stringify(fileURLToPath(new URL('fake-midi.cjs', import.meta.url)))}`,
    },
    setPorts(names) {
      writeFileSync(join(folder, 'ports.new'), JSON.stringify(names))
      renameSync(join(folder, 'ports.new'), join(folder, 'ports.json'))
    },
    /** Each message as `{ port, bytes }`. */
    sent: () =>
      existsSync(sentPath)
        ? readFileSync(sentPath, 'utf8')
            .split('\n')
            .slice(0, -1)
            .map((line) => JSON.parse(line))
        : [],
    receive: (bytes) => appendFileSync(join(folder, 'incoming.jsonl'), `${JSON.stringify(bytes)}\n`),
  }
  system.setPorts(portNames)
  return system
}
