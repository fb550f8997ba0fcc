import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) || dirname(folder) === folder ? folder : findRoot(dirname(folder))
}

const ROOT = findRoot(dirname(fileURLToPath(import.meta.url)))

/** A file that ships in the package, wherever that is installed and however the caller was bundled. */
export function packagePath(...parts: string[]): string {
  return join(ROOT, ...parts)
}
