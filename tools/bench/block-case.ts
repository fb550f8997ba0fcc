// One case of the block benchmark, in a process whose code is as cold as a performer's: block-case.js VOICE SETTINGS
import type { Settings } from '../../src/engine/settings.js'
import { readMono } from '../../src/io/audio/read.js'
import { measureBlocks } from './blocks.js'

const [path, settings] = process.argv.slice(2)
console.log(JSON.stringify(await measureBlocks(await readMono(path), JSON.parse(settings) as Partial<Settings>)))
