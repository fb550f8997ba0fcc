import { once } from 'node:events'
import { type Command, Option } from 'commander'
import { UsageError } from '../../errors.js'
import { STANDARD_STREAM } from '../../node/files/file-error.js'
import type { PageFiles } from '../../node/server/page-files.js'
import { tell, warn } from '../messages.js'
import { wholeNumberFrom } from '../numbers.js'
import { refuseNoPath } from '../path-checks.js'

interface WebOptions {
  output?: string
  port: number
  builtIn?: true
}

/** A browser keeps takes and presets by address, so the port must be the same each time. */
const USUAL_PORT = 8437

const EXAMPLES = `
Examples:
  scatsynth web
  scatsynth web -o site --built-in    # then copy the folder to any https host`

export function register(program: Command): void {
  const port = new Option('--port <number>', 'the port to serve on; the browser keeps your work by it')
  program.command('web')
    .description('serve the browser app on this computer, or write it as static files')
    .option('-o, --output <folder>', 'write the app here, to publish')
    .addOption(port.argParser(wholeNumberFrom(0, 65535)).default(USUAL_PORT).conflicts('output'))
    .option('--built-in', 'leave out your own instruments and presets')
    .addHelpText('after', EXAMPLES)
    .action(web)
}

async function web({ output, port, builtIn }: WebOptions): Promise<void> {
  if (output !== undefined) refuseNoPath('-o', output)
  if (output === STANDARD_STREAM) throw new UsageError('The app is many files. Give -o a folder.')
  const { makeSite } = await import('../../node/web/site.js')
  const { files, catalogue } = await makeSite({ isBuiltInOnly: builtIn === true, onWarning: warn })
  if (output === undefined) return serveUntilInterrupted(files, port)

  await (await import('../../node/web/publish.js')).writeSite(output, files)
  tell(`Wrote the app to ${output}, with ${catalogue.instruments.map(({ name }) => name).join(', ')}.`)
  tell('Copy the folder to any host that serves https, at any path.')
}

async function serveUntilInterrupted(files: PageFiles, port: number): Promise<void> {
  const [{ serve }, { fileRoutes }, { APP_POLICY }] = await Promise.all([
    import('../../node/server/server.js'),
    import('../../node/server/page-files.js'),
    import('../../node/server/guards.js'),
  ])
  const server = await serve(fileRoutes(files), APP_POLICY, { port })
  const interrupted = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')])
  process.stdout.write(`${server.url}\n`)
  tell('Open that address in a browser. Ctrl-C stops serving it.')
  await interrupted
  await server.close()
}
