// Which input goes to which output. Everything that could lose a file is refused here, before any work starts.
import { existsSync, readdirSync, statSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
import { UsageError, UserError } from '../errors.js'
import { AUDIO_EXTENSIONS } from '../formats/audio/formats.js'
import { foldedName } from '../formats/suggest.js'
import { STANDARD_STREAM, fileError } from '../node/files/file-error.js'
import type { OutputKind } from '../node/files/output-kind.js'
import { fileIdentity, makeFolder, refuseOverwrite, refuseUnwritable } from '../node/files/output.js'
import { refuseNoPath, refuseUnpiped, refuseWrongOutput } from './path-checks.js'

export interface BatchRequest {
  inputs: readonly string[]
  /** A file, or `-`, for one input; a folder for any number. */
  output: string
  /** What is written. The files made in a folder get this extension. */
  extension: OutputKind
  /** Where the pictures go, if they are wanted; like `output`. */
  plot?: string
  /** The channel that holds the voice, counting from 1. */
  inputChannel?: number
  /** What is taken from a folder that holds no recordings, as in '.mid'. Beside recordings, these are their results. */
  otherExtensions?: readonly string[]
  /** What those are called, as in 'a MIDI file', where an input is refused. */
  otherKinds?: string
}

export interface Conversion {
  input: string
  output: string
  plot?: string
}

function isFolder(path: string): boolean {
  return /[\\/]$/.test(path) || (existsSync(path) && statSync(path).isDirectory())
}

/** The files that a name with `*` or `?` stands for. Windows' shells leave this to the program. */
export function expandWildcards(path: string): string[] {
  if (!/[*?]/.test(basename(path)) || existsSync(path) || !isFolder(dirname(path))) return [path]
  const literal = basename(path).replace(/[\\^$.+()[\]{}|]/g, '\\$&')
  const pattern = new RegExp(`^(?!\\.)${literal.replaceAll('?', '.').replace(/\*+/g, '.*')}$`, 'iu')
  const names = readdirSync(dirname(path)).filter((name) => pattern.test(name)).sort()
  return names.length > 0 ? names.map((name) => join(dirname(path), name)) : [path]
}

/** The folder that `destination` names, or undefined if it names one file. */
function folderOf(flag: string, destination: string, isBatch: boolean, extension: string): string | undefined {
  refuseNoPath(flag, destination)
  if (destination !== STANDARD_STREAM && isFolder(destination)) return destination
  if (!isBatch) return undefined
  if (destination === STANDARD_STREAM || existsSync(destination) || destination.toLowerCase().endsWith(extension)) {
    throw new UsageError(`With several inputs, ${flag} names a folder, not ${destination}. Try ${flag} results/`)
  }
  return destination
}

function refuseClashes(conversions: Conversion[]): void {
  const inputs = new Map(conversions.map(({ input }) => [fileIdentity(input), input]))
  const writers = new Map<string, Conversion>()
  for (const conversion of conversions) {
    for (const path of [conversion.output, conversion.plot ?? []].flat()) {
      const identity = fileIdentity(path)
      refuseOverwrite(path, path === STANDARD_STREAM ? [conversion.input] : [inputs.get(identity) ?? []].flat())
      // On macOS and Windows, names that differ only in case or accent encoding are one file.
      const keys = [identity, path].map(foldedName)
      const rival = writers.get(keys[0]) ?? writers.get(keys[1])
      if (rival === conversion) throw new UsageError(`-o and --plot both name ${path}. Give them different files.`)
      if (rival) {
        throw new UsageError(`${rival.input} and ${conversion.input} would both be written to ${path}. Rename one.`)
      }
      for (const key of keys) writers.set(key, conversion)
    }
  }
}

/** A WAV beside a recording and with its name is most likely its original, and the user did not name it. */
function refuseOriginals(conversions: Conversion[]): void {
  for (const { input, output } of conversions) {
    if (existsSync(output) && fileIdentity(dirname(input)) === fileIdentity(dirname(output))) {
      throw new UsageError(`The result of ${input} would replace ${output}, beside it. Give -o another folder.`)
    }
  }
}

/** Alone, a folder stands for what is in it. Among several inputs a wildcard caught it, and it is one more bad file. */
function isLoneFolder([input, ...others]: readonly string[]): boolean {
  return others.length === 0 && existsSync(input) && isFolder(input)
}

function scanFolder(folder: string, otherExtensions: readonly string[]): string[] {
  let names: string[]
  try {
    names = readdirSync(folder)
  } catch (error) {
    throw fileError('read', folder, error)
  }
  const chosen = [AUDIO_EXTENSIONS, otherExtensions]
    .map((kinds) => names.filter((name) => !name.startsWith('.') && kinds.includes(extname(name).toLowerCase())))
    .find(({ length }) => length > 0)
  if (!chosen) throw new UserError(`The folder ${folder} holds no recordings. Check the path.`)
  return chosen.sort().map((name) => join(folder, name))
}

/** The files that a command's inputs stand for. */
export function listInputs({ inputs, otherExtensions = [] }: BatchRequest): string[] {
  if (isLoneFolder(inputs)) return scanFolder(inputs[0], otherExtensions)
  return inputs.flatMap(expandWildcards)
}

/** Pairs each input with its outputs, and makes the folders for them. */
export async function planBatch(request: BatchRequest, inputs = request.inputs): Promise<Conversion[]> {
  const { output, extension, plot } = request
  const isBatch = inputs.length > 1 || isLoneFolder(request.inputs)
  const outputFolder = folderOf('-o', output, isBatch, extension)
  const plotFolder = plot === undefined ? undefined : folderOf('--plot', plot, isBatch, '.png')
  if (inputs.includes(STANDARD_STREAM) && (outputFolder ?? plotFolder)) {
    throw new UsageError('Standard input (-) has no name to use in a folder. Give it alone, with -o FILE.')
  }
  refuseUnpiped(inputs)
  const named = (input: string, ending: string): string => basename(input, extname(input)) + ending
  const conversions = inputs.map((input) => ({
    input,
    output: outputFolder ? join(outputFolder, named(input, extension)) : output,
    plot: plotFolder ? join(plotFolder, named(input, '.png')) : plot,
  }))
  refuseClashes(conversions)
  if (!outputFolder) refuseWrongOutput('-o', output, extension)
  else if (extension === '.wav') refuseOriginals(conversions)
  if (plot !== undefined && !plotFolder) refuseWrongOutput('--plot', plot, '.png')
  for (const folder of [outputFolder, plotFolder]) if (folder) await makeFolder(folder)
  // Only now, since one may lie in the folder that was made for the other.
  if (!outputFolder) refuseUnwritable(output)
  if (plot !== undefined && !plotFolder) refuseUnwritable(plot)
  return conversions
}
