import type { ComponentChildren } from 'preact'

/** The parts of the page that deal in files and ports, and so differ between `play --ui` and the app. */
export interface HostParts {
  /** The finished takes, and what can be done with them. */
  takes: ComponentChildren
  loopActions?: ComponentChildren
  backingFiles: ComponentChildren
  kitFiles?: ComponentChildren
  midiPorts: ComponentChildren
}
