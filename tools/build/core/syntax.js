// What the translator's steps share: TypeScript's parser, and a few questions about its nodes.
import { createRequire } from 'node:module'

/** @type {typeof import('typescript')} Required, since an import would first scan all its code for names. */
export const ts = createRequire(import.meta.url)('typescript')
const { SyntaxKind } = ts

/** @typedef {import('typescript').Node} Node */

/** @type {(path: string, text: string) => import('typescript').SourceFile} */
export const parse = (path, text) => ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true)
/** @type {(node: Node) => number} From 1. */
export const lineOf = (node) => node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1
/** @type {(node: Node) => Node} The nearest ancestor that is no pair of brackets. */
export const userOf = ({ parent }) => (ts.isParenthesizedExpression(parent) ? userOf(parent) : parent)

/**
 * @param {Node} node
 * @returns {string} Its operator, as `+=`, `x++` or `-x`, or nothing if it is no operation.
 */
export function operatorOf(node) {
  if (ts.isBinaryExpression(node)) return node.operatorToken.getText()
  if (ts.isPrefixUnaryExpression(node)) return `${ts.tokenToString(node.operator)}x`
  return ts.isPostfixUnaryExpression(node) ? `x${ts.tokenToString(node.operator)}` : ''
}

/** @type {(node: Node) => boolean} Whether it works on the low 32 bits of its operands. */
export const isBitwise = (node) => ['&', '|', '^', '<<', '>>', '>>>', '~x'].includes(operatorOf(node))

/**
 * @param {Node} node
 * @returns {Node | undefined} What it assigns to, if it is an assignment of any kind, `++` or `--`.
 */
export function targetOf(node) {
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken
    return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment ? node.left : undefined
  }
  return /\+\+|--/.test(operatorOf(node)) ? /** @type {{ operand?: Node }} */ (node).operand : undefined
}

/**
 * @param {Node} node
 * @param {(child: Node) => string} respell
 * @returns {string} The node's own text, around that of its children respelt.
 */
export function spellWith(node, respell) {
  const { text } = node.getSourceFile()
  let [spelt, at] = ['', ts.isSourceFile(node) ? 0 : node.getStart()]
  node.forEachChild((child) => {
    spelt += text.slice(at, child.getStart()) + respell(child)
    at = child.end
  })
  return spelt + text.slice(at, node.end)
}

/** @type {Record<string, (a: number, b: number) => number>} */
const FOLDS = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '<<': (a, b) => a << b }

/**
 * @param {Node | undefined} node
 * @returns {number} Its value in JavaScript, if it is made of literals and its own file's constants. Otherwise NaN.
 */
export function constantOf(node) {
  if (node === undefined) return NaN
  if (ts.isNumericLiteral(node)) return Number(node.text)
  if (ts.isParenthesizedExpression(node)) return constantOf(node.expression)
  if (ts.isPrefixUnaryExpression(node)) return operatorOf(node) === '-x' ? -constantOf(node.operand) : NaN
  if (ts.isIdentifier(node)) return constantOf(initializerOf(node.text, node.parent))
  if (!ts.isBinaryExpression(node) || !(operatorOf(node) in FOLDS)) return NaN
  const [left, right] = [constantOf(node.left), constantOf(node.right)]
  return Number.isNaN(left + right) ? NaN : FOLDS[operatorOf(node)](left, right)
}

/**
 * @param {string} name
 * @param {Node | undefined} scope Where the name is used.
 * @returns {Node | undefined} What it was set to, if its nearest declaration is a plain `const`.
 */
function initializerOf(name, scope) {
  if (scope === undefined) return undefined
  /** @type {(node: Node) => Node | undefined} */
  const find = (node) => {
    if (ts.isIdentifier(node)) return node.text === name ? node.parent : undefined
    if (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node)) return find(node.name)
    const isList = ts.isVariableStatement(node) || ts.isVariableDeclarationList(node)
    return isList || ts.isObjectBindingPattern(node) ? node.forEachChild(find) : undefined
  }
  const declaration = scope.forEachChild((child) => (ts.isIdentifier(child) ? undefined : find(child)))
  if (declaration === undefined) return initializerOf(name, scope.parent)
  const isConstant = ts.isVariableDeclaration(declaration) && declaration.parent.flags & ts.NodeFlags.Const
  return isConstant ? declaration.initializer : undefined
}
