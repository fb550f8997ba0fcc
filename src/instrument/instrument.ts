import type { Drive } from './drive.js'
import type { Template } from './template.js'

/** All that the synthesiser needs of an instrument. It is plain data, so it can be posted to another thread. */
export interface Instrument {
  name: string
  drive: Drive
  /** At least one. Those with the same key and labels are takes, and alternate. */
  templates: Template[]
}
