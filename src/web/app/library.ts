import type { DrumSounds } from '../../drums/sounds.js'
import { UserError } from '../../errors.js'
import { CATALOGUE_FILE, type Catalogue, catalogueSchema } from '../../formats/catalogue.js'
import { decodeDrumSounds } from '../../formats/drum-sounds.js'
import { decodeInstrument } from '../../formats/instrument.js'
import { findName } from '../../formats/suggest.js'
import type { Instrument } from '../../instrument/instrument.js'
import { fetchAndKeep, isUnchanging } from './site-cache.js'

async function arrivalOf(what: string, answer: Promise<Response>): Promise<Response> {
  const response = await answer.catch(() => undefined)
  if (!response) throw new UserError(`${what} is not on this device yet. Connect to the network, and try again.`)
  if (!response.ok) throw new UserError(`${what} is missing from the host (${response.status}). Reload the page.`)
  return response
}

async function fetchUnzipped(what: string, file: string): Promise<Uint8Array> {
  const { body } = await arrivalOf(what, fetchAndKeep(file))
  const flat = await new Response(body?.pipeThrough(new DecompressionStream('gzip'))).arrayBuffer().catch(() => {
    throw new UserError(`${what} did not arrive whole. Try again, or publish the app again.`)
  })
  return new Uint8Array(flat)
}

/** The instruments and presets that were published with the app. */
export class Library {
  private readonly loads = new Map<string, Promise<Instrument>>()
  private drums: Promise<DrumSounds> | undefined

  static async open(): Promise<Library> {
    const response = await arrivalOf('The list of instruments', fetch(CATALOGUE_FILE))
    return new Library(catalogueSchema.parse(await response.json()))
  }

  private constructor(readonly catalogue: Catalogue) {}

  names(): string[] {
    return this.catalogue.instruments.map(({ name }) => name)
  }

  /** Fetches an instrument the first time, and then gives the same object. */
  load(typed: string): Promise<Instrument> {
    const name = findName(typed, this.names()) ?? typed
    const load = this.loads.get(name) ?? this.fetch(name)
    this.loads.set(name, load)
    load.catch(() => this.loads.delete(name))
    return load
  }

  /** As `load`, for the drums. */
  loadDrumSounds(): Promise<DrumSounds> {
    this.drums ??= fetchUnzipped('The drum kit', this.catalogue.drums).then(decodeDrumSounds)
    this.drums.catch(() => (this.drums = undefined))
    return this.drums
  }

  /** Fetches whatever would otherwise wait until it is needed. */
  async keepAll(): Promise<void> {
    for (const { name } of this.catalogue.files) {
      if (isUnchanging(name)) await (await arrivalOf('Part of the app', fetchAndKeep(name))).body?.cancel()
    }
  }

  private async fetch(name: string): Promise<Instrument> {
    const entry = this.catalogue.instruments.find((instrument) => instrument.name === name)
    if (!entry) throw new UserError(`There is no instrument "${name}" here. Choose one of ${this.names().join(', ')}.`)
    const what = `The instrument "${name}"`
    return decodeInstrument(await fetchUnzipped(what, entry.file), what)
  }
}
