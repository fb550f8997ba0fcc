import { readFile, readdir } from 'node:fs/promises'
import { extname, join } from 'node:path'
import { packagePath } from '../files/package-path.js'
import { type Route, send } from './route.js'

/** A page's flat folder: the bytes of each file, by its name. */
export type PageFiles = Map<string, Uint8Array>

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

/** @param page A folder of `src/web`, as 'editor'. */
export async function readPage(page: string): Promise<PageFiles> {
  const folder = packagePath('dist/src/pages', page)
  const files: PageFiles = new Map()
  for (const name of await readdir(folder)) files.set(name, await readFile(join(folder, name)))
  return files
}

/** The files are in memory beforehand, so no part of a request ever becomes part of a path. */
export function fileRoutes(files: PageFiles): Record<string, Route> {
  const routes: Record<string, Route> = {}
  for (const [name, bytes] of files) {
    const type = TYPES[extname(name)] ?? 'application/octet-stream'
    routes[`/${name}`] = { method: 'GET', answer: (_request, response) => send(response, type, bytes) }
  }
  return { ...routes, '/': routes['/index.html'] }
}
