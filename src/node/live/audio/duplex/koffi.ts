import { createRequire } from 'node:module'
import type Koffi from 'koffi'

/** Calls C libraries. The bundler would move an import to the program's start, on systems that have no use for it. */
export const koffi = createRequire(import.meta.url)('koffi') as typeof Koffi
