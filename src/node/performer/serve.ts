import * as z from 'zod'
import { settingsChangeSchema } from '../../engine/settings.js'
import { UserError } from '../../errors.js'
import { type Route, action, query } from '../server/route.js'
import { type PageOptions, type PageServer, servePage } from '../server/server.js'
import { CONTROLS } from '../../stage/controls.js'
import { Feed } from './feed.js'
import type { Menus } from '../../stage/messages.js'
import type { Stage } from '../../stage/stage.js'

const named = z.strictObject({ name: z.string() })
const learnable = z.enum(CONTROLS.map(({ name }) => name)).nullable()
const change = settingsChangeSchema.refine(
  (settings) => !('instrument' in settings),
  'Choose the instrument from the list.',
)

/** On the command line a name may be a path. The page gets no such reach. */
function oneOf(names: string[], name: string): string {
  if (!names.includes(name)) throw new UserError(`"${name}" is not in the list. Choose another.`)
  return name
}

function routesFor(stage: Stage): Record<string, Route> {
  const menus = async (): Promise<Menus> => ({ instruments: await stage.instruments(), presets: await stage.presets() })
  return {
    '/api/controls': query(() => CONTROLS),
    '/api/menus': query(menus),
    '/api/settings': action(change, (settings) => stage.change(settings)),
    '/api/instrument': action(named, async ({ name }) => stage.setInstrument(oneOf(await stage.instruments(), name))),
    '/api/load-preset': action(named, async ({ name }) => stage.loadPreset(oneOf(await stage.presets(), name))),
    '/api/save-preset': action(named, ({ name }) => stage.savePreset(name)),
    '/api/record': action(z.strictObject({ on: z.boolean() }), ({ on }) => stage.setRecording(on)),
    '/api/panic': action(z.strictObject({}), () => stage.panic()),
    '/api/learn': action(z.strictObject({ setting: learnable }), ({ setting }) => stage.learn(setting)),
  }
}

/** Serves the performer's page for a running engine. */
export async function servePerformerPage(stage: Stage, options: PageOptions = {}): Promise<PageServer> {
  const feed = new Feed(stage)
  const server = await servePage('web/performer', { ...routesFor(stage), '/api/events': feed.stream }, options)
  return {
    url: server.url,
    close: () => {
      feed.close()
      return server.close()
    },
  }
}
