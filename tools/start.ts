// `npm start`: plays live, or runs the demo where there is no microphone. Arguments go to `play`.
import { readFileSync } from 'node:fs'
import { pathToFileURL } from 'node:url'
import { tell } from '../src/cli/messages.js'
import { packagePath } from '../src/io/package-path.js'
import { hasMicrophone } from '../src/live/devices.js'

const given = process.argv.slice(2)
const needsMicrophone = !given.some((word) => /^(--input|--help$|-h$)/.test(word))
const live = !needsMicrophone || (await hasMicrophone())
if (!live) tell('No microphone was found, so here is the demo instead. To see why: npx scatsynth devices')

// The command runs in this process, so that Ctrl-C and the terminal are its own.
const { bin } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { bin: { scatsynth: string } }
const command = packagePath(bin.scatsynth)
process.argv = [process.execPath, command, ...(live ? ['play', ...given] : ['demo'])]
await import(pathToFileURL(command).href)
