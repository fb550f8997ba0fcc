import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Route } from './route.js'

/** How soon a page that has lost the stream asks for it again. */
const RETRY_MS = 1000

/** Server-sent events for every open page. Nothing queues for a page that has stopped reading: it misses them. */
export class EventStream<Event> implements Route {
  readonly method = 'GET'
  private readonly pages = new Set<ServerResponse>()
  private stopSource?: () => void

  /** @param startSource Called when the first page opens. What it returns is called when the last one closes. */
  constructor(private readonly startSource: () => () => void) {}

  answer(_request: IncomingMessage, page: ServerResponse): void {
    this.stopSource ??= this.startSource()
    this.pages.add(page)
    page.on('close', () => this.drop(page))
    page.setHeader('Content-Type', 'text/event-stream').write(`retry: ${RETRY_MS}\n\n`)
  }

  send(event: Event): void {
    const text = `data: ${JSON.stringify(event)}\n\n`
    for (const page of this.pages) {
      if (!page.writableNeedDrain) page.write(text)
    }
  }

  private drop(page: ServerResponse): void {
    this.pages.delete(page)
    if (this.pages.size > 0) return
    this.stopSource?.()
    this.stopSource = undefined
  }
}
