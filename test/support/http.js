import { request } from 'node:http'

/**
 * One request to a page's server, with headers that fetch() would not let us choose and the path sent as written.
 * With a `message` or a `body` it is a POST as the page itself would make it.
 */
export function ask(url, path, { message, body = JSON.stringify(message), headers, method } = {}) {
  const { hostname, port, origin } = new URL(url)
  const asPage = body === undefined ? {} : { origin, 'content-type': 'application/json' }
  const chosen = Object.entries({ ...asPage, ...headers }).filter(([, value]) => value !== undefined)
  const options = { hostname, port, path, agent: false, headers: Object.fromEntries(chosen) }
  return new Promise((resolve, reject) => {
    request({ ...options, method: method ?? (body === undefined ? 'GET' : 'POST') }, async (response) => {
      const bytes = Buffer.concat(await response.toArray())
      const json = response.headers['content-type'] === 'application/json' ? JSON.parse(bytes) : undefined
      resolve({ status: response.statusCode, headers: response.headers, bytes, json })
    })
      .on('error', reject)
      .end(body)
  })
}

/** Opens a server-sent event stream, and resolves to the response, which nothing reads yet. */
export function openStream(url, path) {
  return new Promise((resolve, reject) =>
    request(new URL(path, url), { agent: false }, resolve).on('error', reject).end(),
  )
}

/** Waits for something that another process or a timer brings about, however busy the machine is. */
export async function until(what, isSo, timeoutMs = 60_000) {
  for (const giveUpMs = Date.now() + timeoutMs; Date.now() < giveUpMs;) {
    const found = await isSo()
    if (found) return found
    await new Promise((resolve) => setTimeout(resolve, 40))
  }
  throw new Error(`gave up waiting until ${what}`)
}
