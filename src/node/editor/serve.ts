import * as z from 'zod'
import { EditSession, noteEditSchema } from '../builder/edit.js'
import { action, query } from '../server/route.js'
import { type PageOptions, type PageServer, servePage } from '../server/server.js'
import { Workbench } from './workbench.js'

const editedNote = z.strictObject({ id: z.string(), edit: noteEditSchema })
const editedNotes = z.strictObject({ notes: z.array(editedNote) })

/** Serves the editor for one instrument. Closing it waits for a save that is under way. */
export async function serveEditor(nameOrPath: string, options: PageOptions = {}): Promise<PageServer> {
  const workbench = new Workbench(await EditSession.open(nameOrPath))

  // A save renumbers the templates, so nothing may overlap it.
  let lastJob: Promise<unknown> = Promise.resolve()
  const inTurn = (job: () => unknown): Promise<unknown> => (lastJob = lastJob.then(job, job))

  const routes = {
    '/api/overview': query(() => inTurn(() => workbench.overview())),
    '/api/recording': action(z.strictObject({ id: z.string() }), ({ id }) => inTurn(() => workbench.recording(id))),
    '/api/resynthesis': action(editedNote, (note) => inTurn(() => workbench.resynthesis(note))),
    '/api/held': action(editedNote, (note) => inTurn(() => workbench.held(note))),
    '/api/save': action(editedNotes, ({ notes }) => inTurn(() => workbench.save(notes))),
  }
  const server = await servePage('web/editor', routes, options)
  return {
    url: server.url,
    async close() {
      await Promise.allSettled([server.close(), lastJob])
    },
  }
}
