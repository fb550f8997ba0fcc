// Lets the app open with no network. Online, it always shows what the host has now.
import { fetchAndKeep, isUnchanging, openSiteCache } from './site-cache.js'

/** `scatsynth web` puts this in front of the bundle: every file's name, and those to keep from the first visit. */
declare const SITE: { names: string[]; firstNames: string[] }

interface WorkerEvent {
  request: Request
  waitUntil(work: Promise<unknown>): void
  respondWith(response: Promise<Response>): void
}
declare function addEventListener(type: string, listener: (event: WorkerEvent) => void): void
declare function skipWaiting(): Promise<void>
declare const clients: { claim(): Promise<void> }

/** A venue's network may be there and yet carry nothing. */
const PATIENCE_MS = 3000
const FOLDER = new URL('.', location.href).href

/** The files that can change are stored last and all at once, so that the copy is always of one version. */
async function install(): Promise<void> {
  const responses = await Promise.all(SITE.firstNames.filter(isUnchanging).map(fetchAndKeep))
  if (!responses.every(({ ok }) => ok)) throw new Error("The host lacks some of the app's files.")
  const changing = SITE.firstNames.filter((name) => !isUnchanging(name))
  await (await openSiteCache()).addAll(changing.map((name) => new Request(name, { cache: 'no-cache' })))
  await skipWaiting()
}

async function dropOldFiles(): Promise<void> {
  const cache = await openSiteCache()
  for (const { url } of await cache.keys()) if (!SITE.names.includes(url.slice(FOLDER.length))) await cache.delete(url)
  await clients.claim()
}

async function newestOrKept(address: string, name: string): Promise<Response> {
  const kept = await (await openSiteCache()).match(name, { ignoreVary: true })
  const newest = fetch(address, { cache: 'no-cache' })
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS))
  const answer = await Promise.race([newest.catch(() => undefined), late])
  const response = answer?.ok ? answer : (kept ?? (await newest))
  // Some hosts redirect index.html to its folder, and a browser will not open a page from a redirected answer.
  return response.redirected ? new Response(response.body, response) : response
}

addEventListener('install', (event) => event.waitUntil(install()))
addEventListener('activate', (event) => event.waitUntil(dropOldFiles()))
addEventListener('fetch', (event) => {
  const address = event.request.url.replace(/[?#].*/, '')
  const name = address.slice(FOLDER.length) || 'index.html'
  if (!address.startsWith(FOLDER) || !SITE.names.includes(name)) return
  event.respondWith(isUnchanging(name) ? fetchAndKeep(address) : newestOrKept(address, name))
})
