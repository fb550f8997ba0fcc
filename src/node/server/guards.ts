// Any site that the user visits can aim requests at a loopback port. These guards let only our own page through.
import type { IncomingMessage } from 'node:http'

export const LOOPBACK = '127.0.0.1'

/** Room for an edit of every template of a very large instrument. */
export const MAX_MESSAGE_BYTES = 256 * 1024

/** With no inline script or style and no way to parse text as markup, a name cannot become anything but text. */
export const PAGE_POLICY = [
  "default-src 'none'", "script-src 'self'", "style-src 'self'", "img-src 'self'", "font-src 'self'",
  "connect-src 'self'", "base-uri 'none'", "form-action 'none'", "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join('; ')

/** The app's markup holds the rest of its policy, since it must also work on hosts that send none. */
export const APP_POLICY = "frame-ancestors 'none'"

export const GUARD_HEADERS: Readonly<Record<string, string>> = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}

/** A request that gets an HTTP error status. */
export class Refusal extends Error {
  constructor(readonly status: number, message: string) {
    super(message)
  }
}

/** Refuses a request that is addressed to another name, as after DNS rebinding, or that another site made. */
export function checkSender({ headers, method, socket, url }: IncomingMessage): void {
  const ownHosts = [LOOPBACK, 'localhost'].map((name) => new URL(`http://${name}:${socket.localPort}`).host)
  if (!ownHosts.includes(headers.host ?? '')) throw new Refusal(403, `Open this page as http://${ownHosts[0]}/`)

  // Browsers send no Origin with a plain GET, but they do say which site it comes from. A link to the page is fine.
  const isRead = method === 'GET' && headers.origin === undefined
  const isFromAnotherSite = ['cross-site', 'same-site'].includes(String(headers['sec-fetch-site']))
  const isAllowed = isRead ? url === '/' || !isFromAnotherSite : headers.origin === `http://${headers.host}`
  if (!isAllowed) throw new Refusal(403, 'Only the page itself may ask for this.')
}

/** Reads a JSON body, and never holds more than `MAX_MESSAGE_BYTES` of it. */
export async function readMessage(request: IncomingMessage): Promise<unknown> {
  if (request.headers['content-type']?.split(';')[0] !== 'application/json') {
    throw new Refusal(415, 'A message must be application/json.')
  }
  const chunks: Buffer[] = []
  let byteCount = 0
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    byteCount += chunk.length
    if (byteCount > MAX_MESSAGE_BYTES) throw new Refusal(413, `A message may have at most ${MAX_MESSAGE_BYTES} bytes.`)
    chunks.push(chunk)
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString('utf8'))
  } catch {
    throw new Refusal(400, 'The message is not JSON.')
  }
}
