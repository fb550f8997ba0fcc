import { readFile } from 'node:fs/promises'
import type { Source } from '../../builder/recipe.js'
import { type Bank, listPrograms, parseBank, samplesOfProgram } from '../../builder/sources/bank.js'
import { fileError } from '../files/file-error.js'
import { type Listing, stampOf } from './listing.js'

/** By path. A recipe often takes several programs from one bank. */
const opened = new Map<string, { stamp: string; bank: Bank }>()

async function openBank(path: string): Promise<Bank> {
  const stamp = await stampOf(path)
  if (opened.get(path)?.stamp !== stamp) {
    const bytes = await readFile(path).catch((error: unknown) => {
      throw fileError('read', path, error)
    })
    const isWhole = bytes.byteLength === bytes.buffer.byteLength
    opened.set(path, { stamp, bank: await parseBank(isWhole ? bytes.buffer : new Uint8Array(bytes).buffer, path) })
  }
  return opened.get(path)!.bank
}

export const programsIn = async (path: string): Promise<string[]> => listPrograms(await openBank(path))

/** The samples of one program of an SF2 or SF3. */
export async function listBank(path: string, source: Source): Promise<Listing> {
  const samples = samplesOfProgram(await openBank(path), path, source)
  const recordings = samples.map(({ name, ...rest }) => ({ file: name, path: Buffer.from(path), ...rest }))
  return { recordings, leftOut: [] }
}
