// What the performer's page may ask of a stage. `play --ui` serves each as /api/NAME; the app calls them directly.
import * as z from 'zod'
import { LONGEST_NAME } from '../drums/kit.js'
import { lineupOf, membersOf } from '../engine/lineup.js'
import { type Settings, settingsChangeSchema } from '../engine/settings.js'
import { UserError } from '../errors.js'
import { findName } from '../formats/suggest.js'
import { takeSettings } from '../score/settings.js'
import { CONTROLS } from './controls.js'
import type { Menus } from './messages.js'
import { ACTIONS } from './remote/controller-map.js'
import { PERFORM } from './remote/remote.js'
import type { Stage } from './stage.js'
import { transportSettings } from './transport/settings.js'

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

/** The change, once each instrument that it names has been found in the list. */
function listed(stage: Stage, changed: Partial<Settings>): Partial<Settings> {
  const names = stage.sound.instruments()
  for (const name of membersOf(lineupOf({ ...stage.sound.settings, ...changed }))) {
    oneOf(names, findName(name, names) ?? name)
  }
  return changed
}

/** The fields with no defaults, so that those left out of a body stay as they are. */
function optional<Shape extends Record<string, z.ZodDefault>>(
  shape: Shape,
): { [Name in keyof Shape]: z.ZodOptional<ReturnType<Shape[Name]['unwrap']>> } {
  return Object.fromEntries(Object.entries(shape).map(([name, field]) => [name, z.optional(field.unwrap())])) as never
}

const named = z.strictObject({ name: z.string() })
const nothing = z.strictObject({})
const learnable = z.enum([...CONTROLS.map(({ name }) => name), ...ACTIONS]).nullable()
const change = settingsChangeSchema.refine(
  (settings) => !('instrument' in settings),
  'Choose the instrument from the list.',
)
const transport = z.strictObject({ ...optional(transportSettings.shape), running: z.boolean().optional() })
const { grid, swingPercent } = takeSettings.shape
const layer = z.strictObject({
  id: z.int(),
  muted: z.boolean().optional(),
  ...optional({ grid, swingPercent }),
  settings: settingsChangeSchema.optional(),
})
const LOOP_ACTIONS = { pedal: 'loop', undo: 'undo', mute: 'muteLayer', clear: 'clearLoops' } as const
const loop = z.strictObject({ action: z.enum(['pedal', 'undo', 'mute', 'clear']) })

export const COMMANDS = {
  'settings': command(change, (stage, settings) => stage.sound.change(listed(stage, settings))),
  'instrument': command(named, ({ sound }, { name }) => sound.change({ instrument: oneOf(sound.instruments(), name) })),
  'load-preset': command(named, async (stage, { name }) =>
    stage.sound.loadPreset(oneOf((await stage.sound.presets.origins()).keys(), name)),
  ),
  'save-preset': command(named, (stage, { name }) => stage.sound.savePreset(name)),
  'delete-preset': command(named, (stage, { name }) => stage.sound.deletePreset(name)),
  'record': command(z.strictObject({ on: z.boolean() }), (stage, { on }) => stage.setRecording(on)),
  'panic': command(nothing, (stage) => stage.panic()),
  'learn': command(z.strictObject({ setting: learnable }), (stage, { setting }) => stage.learn(setting)),
  'transport': command(transport, (stage, { running, ...settings }) => {
    if (settings.bpm === null && stage.looper.layers.all.length > 0) throw new UserError('The loops need a tempo.')
    stage.transport.change(settings)
    if (running === true) stage.transport.start()
    else if (running === false) stage.transport.stop()
  }),
  'tap': command(nothing, (stage) => stage.transport.tap()),
  'loop': command(loop, (stage, { action }) => PERFORM[LOOP_ACTIONS[action]](stage)),
  'layer': command(layer, (stage, { id, settings, ...rest }) =>
    stage.looper.layers.change(id, { ...rest, settings: settings && listed(stage, settings) }),
  ),
  'teach-kit': command(z.strictObject({ sounds: z.array(z.string().max(LONGEST_NAME)).min(1).nullable() }),
    (stage, { sounds }) => stage.beatbox.teach(sounds)),
  'clear-layer': command(z.strictObject({ id: z.int() }), (stage, { id }) => stage.looper.clear(id)),
}
export type CommandName = keyof typeof COMMANDS
export type CommandBody<Name extends CommandName> = z.infer<(typeof COMMANDS)[Name]['schema']>

export const QUERIES = {
  controls: () => CONTROLS,
  loops: (stage: Stage) => stage.looper.project(),
  async menus(stage: Stage): Promise<Menus> {
    const origins = await stage.sound.presets.origins()
    const presetOrigins = Object.fromEntries(origins)
    return { instruments: stage.sound.instruments(), presets: [...origins.keys()], presetOrigins }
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
