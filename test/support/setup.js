import { DEFAULT_SETTINGS } from '#src/engine/settings.js'
import { engineSetup } from '#src/engine/setup.js'

/** The engine's setup for the default settings with these changes. The rest goes to `engineSetup`. */
export const setupOf = (changes, ...rest) => engineSetup({ ...DEFAULT_SETTINGS, ...changes }, ...rest)
