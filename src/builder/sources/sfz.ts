import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs'
import { basename, dirname, join, relative, resolve, sep } from 'node:path'
import { UserError } from '../../errors.js'
import { fileError } from '../../node/files/file-error.js'
import { decodeText } from '../../node/files/json-file.js'
import { keyOfNoteName } from './names.js'
import type { Listing, Recording, Region } from './recording.js'
import { type Opcodes, parseSfz } from './sfz-parser.js'

/** The recordings that an SFZ plays when a key goes down. */
export function listSfz(path: string): Listing {
  const folder = dirname(path)
  const reasons = new Map<string, string>()
  const include = (name: string): string | undefined => {
    const found = findFile(folder, name)
    if (!found) reasons.set(name, 'the SFZ includes it, but it does not exist')
    return found && readText(found)
  }
  const regions = parseSfz(readText(path), path, include).filter((opcodes) => opcodes.has('sample'))
  if (regions.length === 0) {
    throw new UserError(`${path} has no <region> with a sample. Check that it is an SFZ, or build from its folder.`)
  }

  const recordings = new Map<string, Required<Recording>>()
  for (const opcodes of regions) {
    const name = (opcodes.get('default_path') ?? '') + opcodes.get('sample')!
    const audio = findFile(folder, name)
    const file = relative(folder, audio ?? resolve(folder, name.replaceAll('\\', '/'))).replaceAll(sep, '/')
    const trigger = opcodes.get('trigger') ?? 'attack'
    if (opcodes.get('sample')!.startsWith('*')) {
      reasons.set(opcodes.get('sample')!, 'it is a generator, not a recording')
    } else if (!audio) reasons.set(file, 'the SFZ names it, but it does not exist')
    else if (trigger !== 'attack' && trigger !== 'first') reasons.set(file, `the SFZ plays it only on ${trigger}`)
    else {
      if (!recordings.has(file)) recordings.set(file, { file, audio, regions: [] })
      addRegion(recordings.get(file)!.regions, regionOf(opcodes))
    }
  }
  const leftOut = [...reasons].filter(([file]) => !recordings.has(file)).map(([file, reason]) => ({ file, reason }))
  return { recordings: [...recordings.values()], leftOut }
}

/** Maps from older Windows editors are in its Western code page. */
function readText(path: string): string {
  try {
    const bytes = readFileSync(path)
    const text = decodeText(bytes)
    return text.includes('\ufffd') ? bytes.toString('latin1') : text
  } catch (error) {
    throw fileError('read', path, error)
  }
}

/** Most maps are written where case does not matter, and with backslashes. */
function findFile(folder: string, name: string): string | undefined {
  const folded = (text: string): string => text.normalize().toLowerCase()
  const find = (path: string): string | undefined => {
    if (existsSync(path)) return path
    const parent = dirname(path) === path ? undefined : find(dirname(path))
    if (!parent || !statSync(parent).isDirectory()) return undefined
    const match = readdirSync(parent).find((entry) => folded(entry) === folded(basename(path)))
    return match && join(parent, match)
  }
  const path = find(resolve(folder, name.replaceAll('\\', '/')))
  return path && statSync(path, { throwIfNoEntry: false })?.isFile() ? path : undefined
}

function regionOf(opcodes: Opcodes): Region {
  const number = (...names: string[]): number | undefined =>
    names.map((name) => parseFloat(opcodes.get(name) ?? '')).find((value) => value >= 0)
  const root = number('pitch_keycenter') ?? keyOfNoteName(opcodes.get('pitch_keycenter') ?? '')
  const [end, loopStart, loopEnd] = [number('end'), number('loop_start', 'loopstart'), number('loop_end', 'loopend')]
  const unlooped = ['no_loop', 'one_shot'].includes(opcodes.get('loop_mode') ?? opcodes.get('loopmode') ?? '')
  // An SFZ's ends name the last frame that is played.
  const loop =
    loopEnd === undefined ? undefined : { startFrame: Math.round(loopStart ?? 0), endFrame: Math.round(loopEnd) + 1 }
  return {
    key: root,
    velocity: ((number('lovel') ?? 0) + (number('hivel') ?? 127)) / 254,
    startFrame: number('offset'),
    endFrame: end === undefined ? undefined : end + 1,
    loop: unlooped ? null : loop,
  }
}

/** Regions that play the same stretch of a file are one note; those that play separate stretches are several. */
function addRegion(regions: Region[], region: Region): void {
  const before = (a: Region, b: Region): boolean => (a.endFrame ?? Infinity) <= (b.startFrame ?? 0) + 1
  if (regions.every((other) => before(other, region) || before(region, other))) regions.push(region)
  regions.sort((a, b) => (a.startFrame ?? 0) - (b.startFrame ?? 0))
}
