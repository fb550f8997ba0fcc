// What the performer's page may ask of a stage. `play --ui` serves each as /api/NAME; the app calls them directly.
import * as z from 'zod'
import { settingsChangeSchema } from '../engine/settings.js'
import { UserError } from '../errors.js'
import { CONTROLS } from './controls.js'
import type { Menus } from './messages.js'
import type { Stage } from './stage.js'

export interface Command<Body> {
  schema: z.ZodType<Body>
  run(stage: Stage, body: Body): Promise<void> | void
}

function command<Body>(schema: z.ZodType<Body>, run: Command<Body>['run']): Command<Body> {
  return { schema, run }
}

/** On the command line a name may be a path. The page gets no such reach. */
function oneOf(names: Iterable<string>, name: string): string {
  if (![...names].includes(name)) throw new UserError(`"${name}" is not in the list. Choose another.`)
  return name
}

const named = z.strictObject({ name: z.string() })
const nothing = z.strictObject({})
const learnable = z.enum(CONTROLS.map(({ name }) => name)).nullable()
const change = settingsChangeSchema.refine(
  (settings) => !('instrument' in settings),
  'Choose the instrument from the list.',
)

export const COMMANDS = {
  'settings': command(change, (stage, settings) => stage.change(settings)),
  'instrument': command(named, (stage, { name }) => stage.setInstrument(oneOf(stage.instruments(), name))),
  'load-preset': command(named, async (stage, { name }) =>
    stage.loadPreset(oneOf((await stage.presets()).keys(), name)),
  ),
  'save-preset': command(named, (stage, { name }) => stage.savePreset(name)),
  'delete-preset': command(named, (stage, { name }) => stage.deletePreset(name)),
  'record': command(z.strictObject({ on: z.boolean() }), (stage, { on }) => stage.setRecording(on)),
  'panic': command(nothing, (stage) => stage.panic()),
  'learn': command(z.strictObject({ setting: learnable }), (stage, { setting }) => stage.learn(setting)),
}
export type CommandName = keyof typeof COMMANDS
export type CommandBody<Name extends CommandName> = z.infer<(typeof COMMANDS)[Name]['schema']>

export const QUERIES = {
  controls: () => CONTROLS,
  async menus(stage: Stage): Promise<Menus> {
    const origins = await stage.presets()
    const presetOrigins = Object.fromEntries(origins)
    return { instruments: stage.instruments(), presets: [...origins.keys()], presetOrigins }
  },
} satisfies Record<string, (stage: Stage) => unknown>

/** Checks a command's body and carries it out. Throws a UserError, whose message the page shows. */
export async function runCommand(stage: Stage, name: CommandName, body: unknown): Promise<void> {
  const chosen: Command<unknown> = COMMANDS[name]
  const { success, data, error } = chosen.schema.safeParse(body)
  if (success) return chosen.run(stage, data)
  const [{ path, message }] = error.issues
  throw new UserError(path.length > 0 ? `${path.join('.')}: ${message}` : message)
}
