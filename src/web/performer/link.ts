import type { Control, Menus, Update } from '../../stage/messages.js'
import type { CommandBody, CommandName } from '../../stage/protocol.js'

/** Why the stage cannot be reached: its process has gone, or is there and says nothing. */
export type Loss = 'ended' | 'hung'

/** How the page reaches a stage, be it in another process or in the page itself. */
export interface StageLink {
  command<Name extends CommandName>(name: Name, body: CommandBody<Name>): Promise<unknown>
  controls(): Promise<readonly Control[]>
  menus(): Promise<Menus>
  /** Any update after a loss means that the stage is back. Returns a way to stop. */
  watch(onUpdate: (update: Update) => void, onLoss: (loss: Loss) => void): () => void
}
