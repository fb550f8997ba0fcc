import { once } from 'node:events'
import { type IncomingMessage, type ServerResponse, createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { basename } from 'node:path'
import { UserError, messageOf } from '../../errors.js'
import { GUARD_HEADERS, LOOPBACK, PAGE_POLICY, Refusal, checkSender } from './guards.js'
import { fileRoutes, readPage } from './page-files.js'
import { type Route, sendJson } from './route.js'

export interface PageOptions {
  /** By default, any free one. */
  port?: number
}

export interface PageServer {
  url: string
  /** Also drops the pages that are open. */
  close: () => Promise<void>
}

/** A browser opens six connections to a host, so this leaves room for several and still bounds memory. */
const MAX_CONNECTIONS = 64
/** Over loopback a whole request arrives in milliseconds. */
const REQUEST_TIMEOUT_MS = 10_000

/**
 * Serves one page, and the routes that it calls.
 * @param pageFolder From `src`, as 'web/editor'.
 */
export async function servePage(
  pageFolder: string, pageRoutes: Record<string, Route>, options: PageOptions,
): Promise<PageServer> {
  return serve({ ...fileRoutes(await readPage(basename(pageFolder))), ...pageRoutes }, PAGE_POLICY, options)
}

/** Answers the routes for this computer alone, under a content security policy. */
export async function serve(
  routeTable: Record<string, Route>, contentPolicy: string, { port = 0 }: PageOptions,
): Promise<PageServer> {
  const routes = new Map(Object.entries(routeTable))
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS }, (request, response) => {
    response.setHeader('Content-Security-Policy', contentPolicy)
    answer(routes, request, response).catch((error: unknown) => answerFailure(request, response, error))
  })
  server.maxConnections = MAX_CONNECTIONS

  try {
    await once(server.listen(port, LOOPBACK), 'listening')
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === 'EADDRINUSE' ? 'it is in use' : messageOf(error)
    throw new UserError(`Cannot serve the page on port ${port}: ${cause}. Choose another with --port.`)
  }
  // A connection that cannot be accepted, for want of file handles say, is no reason to stop the show.
  server.on('error', () => undefined)

  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  }
}

async function answer(routes: Map<string, Route>, request: IncomingMessage, response: ServerResponse): Promise<void> {
  for (const [name, value] of Object.entries(GUARD_HEADERS)) response.setHeader(name, value)
  checkSender(request)
  const route = routes.get(request.url?.split('?')[0] ?? '')
  if (!route) throw new Refusal(404, 'There is nothing at this address.')
  if (request.method !== route.method) {
    response.setHeader('Allow', route.method)
    throw new Refusal(405, `This address takes only ${route.method}.`)
  }
  await route.answer(request, response)
}

function answerFailure(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  if (response.headersSent) {
    response.destroy()
    return
  }
  // The rest of the message is thrown away unread, so that its sender gets to hear why.
  request.resume()
  response.statusCode = error instanceof Refusal ? error.status : error instanceof UserError ? 422 : 500
  sendJson(response, { error: messageOf(error) })
}
