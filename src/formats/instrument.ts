// An instrument as one run of bytes, for hosts that have no LMDB. Nothing is lost, and it is laid out to suit gzip:
// the signature, the length of a JSON header as 32 bits, the header, and then each template's arrays. Little-endian.
import * as z from 'zod'
import { UserError } from '../errors.js'
import { driveSchema } from '../instrument/drive.js'
import type { Instrument } from '../instrument/instrument.js'
import { MAX_HARMONICS, RESIDUAL_BANDS, type Template } from '../instrument/template.js'
import { FORMAT_VERSION, parseVersioned } from './json.js'

const SIGNATURE = new TextEncoder().encode('scatinst')
const HEADER_AT = SIGNATURE.length + 4

const count = z.int().nonnegative()
const summarySchema = z
  .strictObject({
    source: z.string(),
    pitchHz: z.number().positive(),
    dynamics: z.number(),
    attack: z.number(),
    levelDb: z.number(),
    frameSeconds: z.number().positive(),
    frameCount: count.min(1),
    harmonicCount: count.min(1).max(MAX_HARMONICS),
    loopStartFrame: count,
    loopEndFrame: count,
    releaseFrame: count,
    transientLength: count,
    transientRateHz: z.number(),
  })
  .refine(
    ({ loopStartFrame, loopEndFrame, releaseFrame, frameCount }) =>
      loopStartFrame <= loopEndFrame && loopEndFrame < frameCount && releaseFrame <= frameCount,
    'its loop and release must lie within its frames',
  )
type Summary = z.infer<typeof summarySchema>

const headerSchema = z.strictObject({ name: z.string(), drive: driveSchema, templates: z.array(summarySchema).min(1) })

function bytesIn({ frameCount, harmonicCount, transientLength }: Summary): number {
  return 4 * transientLength + 2 * frameCount * (2 * harmonicCount + RESIDUAL_BANDS)
}

/**
 * Writes frames a column at a time, each value as its change since the frame before, with the sign in the lowest bit.
 * All the low bytes come before all the high ones, which are mostly 0. Returns the place after the last.
 */
function packFrames(values: Int16Array, width: number, bytes: Uint8Array, at: number): number {
  for (let column = 0, to = at; column < width; column++) {
    for (let from = column, before = 0; from < values.length; before = values[from], from += width, to++) {
      const change = ((values[from] - before) << 16) >> 16
      const folded = (change << 1) ^ (change >> 15)
      bytes[to] = folded
      bytes[to + values.length] = folded >> 8
    }
  }
  return at + values.byteLength
}

function unpackFrames(bytes: Uint8Array, width: number): Int16Array {
  const values = new Int16Array(bytes.length / 2)
  for (let column = 0, from = 0; column < width; column++) {
    for (let to = column, before = 0; to < values.length; before = values[to], to += width, from++) {
      const folded = bytes[from] | (bytes[from + values.length] << 8)
      values[to] = before + ((folded >> 1) ^ -(folded & 1))
    }
  }
  return values
}

function summaryOf(template: Template): Summary {
  return z.object(summarySchema.shape).parse({ ...template, transientLength: template.transient.length })
}

export function encodeInstrument({ name, drive, templates }: Instrument): Uint8Array<ArrayBuffer> {
  const summaries = templates.map(summaryOf)
  const fields = { formatVersion: FORMAT_VERSION, name, drive, templates: summaries }
  const header = new TextEncoder().encode(JSON.stringify(fields))
  let at = HEADER_AT + header.length
  const bytes = new Uint8Array(summaries.reduce((total, summary) => total + bytesIn(summary), at))
  bytes.set(SIGNATURE)
  new DataView(bytes.buffer).setUint32(SIGNATURE.length, header.length, true)
  bytes.set(header, HEADER_AT)
  for (const { transient, levels, phases, residual, harmonicCount } of templates) {
    bytes.set(new Uint8Array(transient.buffer, transient.byteOffset, transient.byteLength), at)
    at = packFrames(levels, harmonicCount, bytes, at + transient.byteLength)
    at = packFrames(phases, harmonicCount, bytes, at)
    at = packFrames(residual, RESIDUAL_BANDS, bytes, at)
  }
  return bytes
}

/** @param label Names the bytes in an error. */
export function decodeInstrument(bytes: Uint8Array, label = 'The file'): Instrument {
  if (bytes.length < HEADER_AT || SIGNATURE.some((byte, at) => bytes[at] !== byte)) {
    throw new UserError(`${label} is not a scatsynth instrument.`)
  }
  const damaged = new UserError(`${label} is cut short or damaged. Get the instrument again.`)
  let at = HEADER_AT
  const next = (length: number): Uint8Array => bytes.subarray(at, (at += length))
  const headerLength = new DataView(bytes.buffer, bytes.byteOffset).getUint32(SIGNATURE.length, true)
  let fields: unknown
  try {
    fields = JSON.parse(new TextDecoder().decode(next(headerLength)))
  } catch {
    throw damaged
  }
  const { name, drive, templates } = parseVersioned(fields, headerSchema, label)
  if (templates.reduce((end, summary) => end + bytesIn(summary), at) !== bytes.length) throw damaged

  const templateOf = ({ transientLength, ...summary }: Summary): Template => {
    const frames = (width: number): Int16Array => unpackFrames(next(2 * summary.frameCount * width), width)
    return {
      ...summary,
      transient: new Float32Array(new Uint8Array(next(4 * transientLength)).buffer),
      levels: frames(summary.harmonicCount),
      phases: frames(summary.harmonicCount),
      residual: frames(RESIDUAL_BANDS),
    }
  }
  return { name, drive, templates: templates.map(templateOf) }
}
