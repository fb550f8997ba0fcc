// A slip after -o, such as a name that the shell completed, must not turn a recording into a MIDI file or a picture.
import { closeSync, openSync, readSync, statSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { UsageError } from '../../errors.js'
import { STANDARD_STREAM, fileError } from './file-error.js'

const KINDS = {
  '.wav': { name: 'WAV', otherExtensions: ['.wave', '.bwf', '.rf64'], start: /^(RIFF|RF64)....WAVE/s },
  '.mid': { name: 'MIDI', otherExtensions: ['.midi', '.smf'], start: /^MThd/ },
  '.musicxml': { name: 'MusicXML', otherExtensions: ['.xml'], start: /^<\?xml/ },
  '.mxl': { name: 'compressed MusicXML', otherExtensions: [], start: /^PK/ },
  '.csv': { name: 'CSV', otherExtensions: [], start: /^time,known_at/ },
  '.png': { name: 'PNG', otherExtensions: [], start: /^\x89PNG/ },
}
const START_BYTES = 16
/** Extensions that promise a format, so that other programs would fail to open anything else under them. */
const FORMAT_EXTENSIONS =
  `wav mid midi musicxml mxl csv png mp3 mp4 m4a aac flac ogg oga opus aif aiff aifc caf mov webm mka mkv jpg jpeg svg
  pdf xlsx json db`.split(/\s+/)

/** What a command writes, by its usual extension. */
export type OutputKind = keyof typeof KINDS

/** A file's first bytes. Empty for a new file, a pipe or a device, which hold nothing to lose. */
function startOf(path: string): string {
  let descriptor: number | undefined
  try {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return ''
    descriptor = openSync(path, 'r')
    const bytes = Buffer.alloc(START_BYTES)
    return bytes.toString('latin1', 0, readSync(descriptor, bytes))
  } catch (error) {
    throw fileError('write', path, error)
  } finally {
    if (descriptor !== undefined) closeSync(descriptor)
  }
}

/** Throws if `path` is named as another format, or is a file that holds one. */
export function refuseOtherKind(path: string, kind: OutputKind): void {
  const { name, otherExtensions, start } = KINDS[kind]
  const extension = extname(path).toLowerCase()
  if (path === STANDARD_STREAM || [kind, ...otherExtensions].includes(extension)) return
  const better = join(dirname(path), basename(path, extname(path)) + kind)
  if (FORMAT_EXTENSIONS.includes(extension.slice(1))) {
    throw new UsageError(`Cannot write ${path}: this output is ${name}. Call it ${better}.`)
  }
  const held = startOf(path)
  if (held && !start.test(held)) {
    throw new UsageError(`${path} exists and is not ${name}, so it was left alone. Choose a name such as ${better}.`)
  }
}
