import { homedir } from 'node:os'
import { isAbsolute, join, resolve } from 'node:path'

export type UserFolderKind = 'presets' | 'profiles' | 'instruments' | 'kits'

/** Where the user's own files of one kind live. The folder may not exist yet. */
export function userFolder(kind: UserFolderKind, platform = process.platform, env = process.env): string {
  if (env.SCATSYNTH_HOME) return resolve(env.SCATSYNTH_HOME, kind)
  return join(platformFolder(kind === 'instruments', platform, env), 'scatsynth', kind)
}

/** Instruments are large, so they stay out of the folders that people sync between machines. */
function platformFolder(large: boolean, platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string {
  const chosen = (variable: string, ...usual: string[]): string => {
    const folder = env[variable]
    return folder && isAbsolute(folder) ? folder : join(homedir(), ...usual)
  }
  if (platform === 'darwin') return join(homedir(), 'Library', 'Application Support')
  if (platform === 'win32') {
    return large ? chosen('LOCALAPPDATA', 'AppData', 'Local') : chosen('APPDATA', 'AppData', 'Roaming')
  }
  return large ? chosen('XDG_DATA_HOME', '.local', 'share') : chosen('XDG_CONFIG_HOME', '.config')
}
