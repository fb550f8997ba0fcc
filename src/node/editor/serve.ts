import * as z from 'zod'
import { entryChangeSchema } from '../../builder/recipe.js'
import { EditSession } from '../builder/edit.js'
import { action, query } from '../server/route.js'
import { type PageOptions, type PageServer, servePage } from '../server/server.js'
import { recordingClip, resynthesisClip } from './note-clips.js'

const editedNote = z.strictObject({ id: z.string(), edit: entryChangeSchema })
const editedNotes = z.strictObject({ notes: z.array(editedNote), revision: z.string().optional() })

/** Serves the editor for one instrument. Closing it waits for a save that is under way. */
export async function serveEditor(nameOrPath: string, options: PageOptions = {}): Promise<PageServer> {
  const session = await EditSession.open(nameOrPath)

  // A save replaces the instrument, so nothing may overlap it.
  let lastJob: Promise<unknown> = Promise.resolve()
  const inTurn = (job: () => unknown): Promise<unknown> => (lastJob = lastJob.then(job, job))
  const thenOverview = (job: () => Promise<void>): Promise<unknown> =>
    inTurn(() => job().then(() => session.overview()))

  const routes = {
    '/api/overview': query(() => inTurn(() => session.overview())),
    '/api/recording': action(z.strictObject({ id: z.string() }), ({ id }) => inTurn(() => recordingClip(session, id))),
    '/api/resynthesis': action(editedNote, (note) => inTurn(() => resynthesisClip(session, note, false))),
    '/api/held': action(editedNote, (note) => inTurn(() => resynthesisClip(session, note, true))),
    '/api/save': action(editedNotes, ({ notes, revision }) => thenOverview(() => session.save(notes, revision))),
    '/api/locate': action(z.strictObject({ path: z.string() }), ({ path }) => thenOverview(() => session.locate(path))),
  }
  const server = await servePage('web/editor', routes, options)
  return {
    url: server.url,
    async close() {
      await Promise.allSettled([server.close(), lastJob])
    },
  }
}
