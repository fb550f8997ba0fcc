// What `scatsynth web` writes beside the browser app, to tell it what is there.
import * as z from 'zod'

export const CATALOGUE_FILE = 'catalogue.json'
export const SERVICE_WORKER_FILE = 'service-worker.js'

/** The app's folder is flat. */
const fileName = z.string().regex(/^\w[\w.-]*$/)

export const catalogueSchema = z.object({
  formatVersion: z.literal(1),
  /** Each file is a flat instrument, gzipped. */
  instruments: z.array(z.object({ name: z.string(), file: fileName, credits: z.array(z.string()) })),
  /** The built-in drums, gzipped. */
  drums: fileName,
  /** What each preset's file holds, by its name. */
  presets: z.record(z.string(), z.unknown()),
  /** The app's files, but for the catalogue and the service worker. */
  files: z.array(z.object({ name: fileName, byteCount: z.number() })),
})
export type Catalogue = z.infer<typeof catalogueSchema>
