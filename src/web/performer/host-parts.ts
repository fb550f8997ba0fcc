import type { ComponentChildren } from 'preact'

/** The parts of the page that deal in files and ports, and so differ between `play --ui` and the app. */
export interface HostParts {
  /** What can be done with a finished take. */
  takeActions: (folder: string) => ComponentChildren
  loopActions?: ComponentChildren
  backingFiles: ComponentChildren
  kitFiles?: ComponentChildren
  midiPorts: ComponentChildren
}
