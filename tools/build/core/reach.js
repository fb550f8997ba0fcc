// Finds the part of `src` that the core needs. A module may then also hold what only JavaScript can run.
import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { parse, ts } from './syntax.js'

/** @import { ImportSpecifier, NamedDeclaration, Node, SourceFile, StringLiteral } from 'typescript' */

/**
 * @typedef {object} Reached
 * @property {SourceFile} file
 * @property {Set<Node>} nodes Its top-level statements and imported names that are needed.
 */

/**
 * @param {ImportSpecifier} specifier
 * @returns {string} The path of the module that it is imported from.
 */
function originOf(specifier) {
  const { text } = /** @type {StringLiteral} */ (specifier.parent.parent.parent.moduleSpecifier)
  return resolve(dirname(specifier.getSourceFile().fileName), `${text.replace(/\.js$/, '')}.ts`)
}

/**
 * @param {SourceFile} file
 * @param {string} name
 * @returns {Node | undefined} The top-level statement or the import that declares it.
 */
function declarationOf(file, name) {
  /** @type {(node: Node) => boolean} */
  const isNamed = (node) => /** @type {NamedDeclaration} */ (node).name?.getText() === name
  for (const statement of file.statements) {
    const imported = ts.isImportDeclaration(statement) ? statement.importClause?.namedBindings : undefined
    const specifier = imported && ts.isNamedImports(imported) ? imported.elements.find(isNamed) : undefined
    if (specifier) return specifier
    const declared = ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement]
    if (declared.some(isNamed)) return statement
  }
  return undefined
}

/**
 * @param {string[]} entries The paths of modules that are needed whole.
 * @param {(path: string) => boolean} isFollowed Whether to look inside an imported module.
 * @returns {Map<string, Reached>} By path.
 */
export function reach(entries, isFollowed) {
  /** @type {Map<string, Reached>} */
  const modules = new Map()

  /** @type {(path: string) => Reached} */
  const open = (path) => {
    const module = modules.get(path) ?? { file: parse(path, readFileSync(path, 'utf8')), nodes: new Set() }
    modules.set(path, module)
    return module
  }

  /** @type {(module: Reached, node: Node | undefined) => void} */
  const need = (module, node) => {
    if (node === undefined || module.nodes.has(node)) return
    module.nodes.add(node)
    if (!ts.isImportSpecifier(node)) return needUsedIn(module, node)
    if (!isFollowed(originOf(node))) return
    const origin = open(originOf(node))
    need(origin, declarationOf(origin.file, (node.propertyName ?? node.name).text))
  }

  /** @type {(module: Reached, node: Node) => void} */
  const needUsedIn = (module, node) => {
    const isUse = ts.isIdentifier(node) && /** @type {NamedDeclaration} */ (node.parent).name !== node
    if (isUse) need(module, declarationOf(module.file, node.text))
    node.forEachChild((child) => needUsedIn(module, child))
  }

  for (const module of entries.map(open)) module.file.statements.forEach((statement) => need(module, statement))
  return modules
}
