// `npm start`: plays live, or runs the demo where there is no microphone. Arguments go to `play`.
import { pathToFileURL } from 'node:url'
import { tell } from '../src/cli/messages.js'
import { hasMicrophone } from '../src/node/live/devices.js'
import { COMMAND_PATH } from './command-path.js'

const given = process.argv.slice(2)
const needsMicrophone = !given.some((word) => /^(--input|--help$|-h$)/.test(word))
const live = !needsMicrophone || (await hasMicrophone())
if (!live) tell('No microphone was found, so here is the demo instead. To see why: npx scatsynth devices')

// The command runs in this process, so that Ctrl-C and the terminal are its own.
process.argv = [process.execPath, COMMAND_PATH, ...(live ? ['play', ...given] : ['demo'])]
await import(pathToFileURL(COMMAND_PATH).href)
