import type { Update } from '../../stage/messages.js'
import { COMMANDS, type Command, QUERIES } from '../../stage/protocol.js'
import type { Stage } from '../../stage/stage.js'
import { UpdateFeed } from '../../stage/update-feed.js'
import { EventStream } from '../server/event-stream.js'
import { type Route, action, query } from '../server/route.js'
import { type PageOptions, type PageServer, servePage } from '../server/server.js'

/** Serves the performer's page for a running stage. */
export async function servePerformerPage(stage: Stage, options: PageOptions = {}): Promise<PageServer> {
  const feed = new UpdateFeed(stage)
  const events: EventStream<Update> = new EventStream(() => feed.watch((update) => events.send(update)))
  const routes: Record<string, Route> = { '/api/events': events }
  for (const [name, read] of Object.entries(QUERIES)) routes[`/api/${name}`] = query(() => read(stage))
  for (const [name, command] of Object.entries<Command<unknown>>(COMMANDS)) {
    routes[`/api/${name}`] = action(command.schema, (body) => command.run(stage, body))
  }
  const server = await servePage('web/performer', routes, options)
  return {
    url: server.url,
    close: () => {
      feed.close()
      return server.close()
    },
  }
}
