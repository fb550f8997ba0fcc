import { readFile, readdir } from 'node:fs/promises'
import { basename, extname } from 'node:path'
import { packagePath } from '../files/package-path.js'
import { type Route, send } from './route.js'

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}

async function filesIn(folder: string): Promise<string[]> {
  const names = await readdir(packagePath('dist/src', folder))
  return names.filter((name) => extname(name) in TYPES).map((name) => `${folder}/${name}`)
}

async function fileRoute(file: string): Promise<Route> {
  const bytes = await readFile(packagePath('dist/src', file))
  return { method: 'GET', answer: (_request, response) => send(response, TYPES[extname(file)], bytes) }
}

/**
 * A page's files, by their addresses. All are read beforehand, so no part of a request ever becomes part of a path.
 * @param pageFolder From `src`, as 'web/editor'.
 */
export async function assetRoutes(pageFolder: string): Promise<Record<string, Route>> {
  const routes: Record<string, Route> = {}
  for (const file of [...(await filesIn(pageFolder)), ...(await filesIn('web/shared'))]) {
    routes[`/${file}`] = await fileRoute(file)
  }
  for (const file of await filesIn(`pages/${basename(pageFolder)}`)) {
    routes[basename(file) === 'index.html' ? '/' : `/${basename(file)}`] = await fileRoute(file)
  }
  return routes
}
