import { z } from 'zod'
import { settingsChangeSchema } from '../../engine/settings.js'
import { UserError } from '../../errors.js'
import { action, query } from '../server/route.js'
import { type PageOptions, type PageServer, servePage } from '../server/server.js'
import { CONTROLS } from './controls.js'
import { Feed } from './feed.js'
import type { Menus } from './messages.js'
import type { Stage } from './stage.js'

const named = z.strictObject({ name: z.string() })
const change = settingsChangeSchema.refine((settings) => !('instrument' in settings), 'Choose the instrument from the list.')

/** On the command line a name may be a path. The page gets no such reach. */
function oneOf(names: string[], name: string, kind: string): string {
  if (!names.includes(name)) throw new UserError(`There is no ${kind} called "${name}". Choose one from the list.`)
  return name
}

/** Serves the performer's page for a running engine. */
export async function servePerformerPage(stage: Stage, options: PageOptions = {}): Promise<PageServer> {
  const feed = new Feed(stage)
  const learnable = z.enum(CONTROLS.map(({ name }) => name)).nullable()
  const server = await servePage('ui/performer/page', {
    '/api/events': feed.stream,
    '/api/controls': query(() => CONTROLS),
    '/api/menus': query(async (): Promise<Menus> => ({ instruments: await stage.instruments(), presets: await stage.presets() })),
    '/api/settings': action(change, (settings) => stage.change(settings)),
    '/api/instrument': action(named, async ({ name }) => stage.setInstrument(oneOf(await stage.instruments(), name, 'instrument'))),
    '/api/load-preset': action(named, async ({ name }) => stage.loadPreset(oneOf(await stage.presets(), name, 'preset'))),
    '/api/save-preset': action(named, ({ name }) => stage.savePreset(name)),
    '/api/record': action(z.strictObject({ on: z.boolean() }), ({ on }) => stage.setRecording(on)),
    '/api/panic': action(z.strictObject({}), () => stage.panic()),
    '/api/learn': action(z.strictObject({ setting: learnable }), ({ setting }) => stage.learn(setting)),
  }, options)
  return {
    url: server.url,
    close: () => {
      feed.close()
      return server.close()
    },
  }
}
