// The copy of the app that works offline. The page and the service worker both add to it.

/** Caches are shared by a whole host, which may have the app at several paths. */
export function openSiteCache(): Promise<Cache> {
  return caches.open(`scatsynth ${new URL('.', location.href).pathname}`)
}

/** A name with a hash in it always has the same content. */
export function isUnchanging(address: string): boolean {
  return /-[A-Z0-9]{8}\.\w+$/.test(address)
}

/** Gets an unchanging file from the network only once. A browser that refuses to keep it still gets it. */
export async function fetchAndKeep(address: string): Promise<Response> {
  const cache = await openSiteCache().catch(() => undefined)
  const kept = await cache?.match(address, { ignoreVary: true })
  if (kept) return kept
  const response = await fetch(address)
  if (response.ok) await cache?.put(address, response.clone()).catch(() => undefined)
  return response
}
