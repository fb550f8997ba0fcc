// Refuses imports that lead back to the importer, those of types too: such files cannot be read one at a time.
import { existsSync, readFileSync } from 'node:fs'
import { basename, dirname, resolve } from 'node:path'
import { ts } from '../build/core/syntax.js'

/** @type {Map<string, string[]>} What each file imports, as it stood on disk when first asked for. */
const imports = new Map()

/** @type {(importer: string, specifier: string) => string[]} The source that it names, unless that is a package. */
function sourceOf(importer, specifier) {
  if (!specifier.startsWith('.')) return []
  const stem = resolve(dirname(importer), specifier.replace(/\.js$/, ''))
  return ['.ts', '.tsx', '.js'].map((extension) => stem + extension).filter(existsSync)
}

/** @type {(path: string) => string[]} */
function importsOf(path) {
  const found = imports.get(path)
    ?? ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles.flatMap(({ fileName }) => sourceOf(path, fileName))
  imports.set(path, found)
  return found
}

/**
 * @param {string} importer The path of a module.
 * @param {string} specifier What it imports.
 * @returns {string[] | undefined} The shortest chain of imports from there back to it, if there is one.
 */
export function cycleOf(importer, specifier) {
  const chains = new Map(sourceOf(importer, specifier).map((path) => [path, [path]]))
  for (const [path, chain] of chains) {
    if (path === importer) return chain
    for (const next of importsOf(path)) if (!chains.has(next)) chains.set(next, [...chain, next])
  }
  return undefined
}

/** @type {import('eslint').Rule.RuleModule} */
export const noCycles = {
  create: (context) => ({
    /** @param {import('estree').Literal} source */
    'Literal.source'(source) {
      const names = cycleOf(context.filename, String(source.value))?.map((path) => basename(path))
      if (names) context.report({ node: source, message: `This import leads back here: ${names.join(' > ')}.` })
    },
  }),
}
