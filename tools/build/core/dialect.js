// Respells TypeScript as AssemblyScript, line for line, so that it computes what it does in JavaScript.
// Whatever has no rule here is left as it is, for AssemblyScript's compiler to accept or refuse.
import ts from 'typescript'
import { CompileError } from '../assemblyscript.js'

const { SyntaxKind } = ts

/** @typedef {(node: ts.Node) => string | undefined} Rule Gives a node's new text, if the rule is for such a node. */

/**
 * For what would compile, and then compute something else.
 * @param {ts.Node} node
 * @param {string} reason
 * @returns {never}
 */
function refuse(node, reason) {
  const file = node.getSourceFile()
  throw new CompileError(`${file.fileName}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}: ${reason}`)
}

/** @type {Rule} As in JavaScript, `/` and `**` give fractions even of whole numbers, and `| 0` cuts a fraction off. */
function arithmetic(node) {
  if (!ts.isBinaryExpression(node)) return undefined
  const { left, operatorToken, right } = node
  const rest = () => spell(node).slice(respell(left).length)
  switch (operatorToken.kind) {
    case SyntaxKind.SlashToken:
    case SyntaxKind.AsteriskAsteriskToken:
      return `f64(${respell(left)})${rest()}`
    case SyntaxKind.SlashEqualsToken:
    case SyntaxKind.AsteriskAsteriskEqualsToken:
      // The compiler then refuses an integer on the left.
      return `${spell(node).slice(0, -respell(right).length)}f64(${respell(right)})`
    case SyntaxKind.GreaterThanGreaterThanGreaterThanToken:
      return right.getText() === '0' ? refuse(node, 'the core has no unsigned numbers.') : undefined
    case SyntaxKind.BarToken:
      return right.getText() === '0' ? `Math.toInt(${respell(left)})` : undefined
    case SyntaxKind.BarBarEqualsToken:
      return `${respell(left)} = ${respell(left)} || (${respell(right)})`
    default:
      return undefined
  }
}

/** @type {Rule} A field with no type is what `new` makes, a boolean, or else a number. */
function fieldType(node) {
  if (!ts.isPropertyDeclaration(node) || node.type || !node.initializer) return undefined
  const value = node.initializer
  const isBoolean = value.kind === SyntaxKind.TrueKeyword || value.kind === SyntaxKind.FalseKeyword
  const type = ts.isNewExpression(value) ? value.expression.getText() : isBoolean ? 'boolean' : 'number'
  return spell(node).replace(' =', `: ${type} =`)
}

/** @type {Rule} A variable that starts as a whole number may hold fractions later, unless it counts a loop's turns. */
function variableType(node) {
  if (!ts.isVariableDeclaration(node) || node.type) return undefined
  const isWhole = /^-?\d+$/.test(node.initializer?.getText() ?? '')
  const isVariable = (node.parent.flags & ts.NodeFlags.Let) !== 0 && !ts.isForStatement(node.parent.parent)
  return isWhole && isVariable ? spell(node).replace(' =', ': number =') : undefined
}

/**
 * @param {ts.ObjectBindingPattern} pattern
 * @param {string} object
 * @returns {string}
 */
function takeApart({ elements }, object) {
  return elements
    .map(({ name, propertyName = name }) => `${name.getText()} = ${object}.${propertyName.getText()}`)
    .join()
}

/** @type {Rule} An object is taken apart a field at a time. If it is an argument, that opens the function's body. */
function destructuring(node) {
  if (ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name) && node.initializer) {
    return takeApart(node.name, respell(node.initializer))
  }
  if (ts.isObjectBindingPattern(node) && ts.isParameter(node.parent)) return `argument${node.pos}`
  if (!ts.isBlock(node) || !ts.isFunctionLike(node.parent)) return undefined
  const patterns = node.parent.parameters.map(({ name }) => name).filter(ts.isObjectBindingPattern)
  const opening = patterns.map((pattern) => `const ${takeApart(pattern, `argument${pattern.pos}`)};`)
  return `{${opening.join('')}${spell(node).slice(1)}`
}

/** @type {(node: ts.Node) => boolean} */
const isRecord = (node) => ts.isInterfaceDeclaration(node) && node.members.every(ts.isPropertySignature)

/** @type {Rule} An interface with no methods must be a class, so that one can be made. */
function record(node) {
  return isRecord(node) ? spell(node).replace('interface', 'class') : undefined
}

/** @type {Rule} That a field is set before it is read has been checked by TypeScript, which sees further. */
function unsetField(node) {
  const isOfRecord = ts.isPropertySignature(node) && isRecord(node.parent)
  const isUnset = isOfRecord || (ts.isPropertyDeclaration(node) && !node.initializer)
  return isUnset ? spell(node).replace(/!?:/, '!:') : undefined
}

/** @type {Rule} */
function readonlyArray(node) {
  return ts.isTypeOperatorNode(node) && node.operator === SyntaxKind.ReadonlyKeyword ? respell(node.type) : undefined
}

const RULES = [arithmetic, fieldType, variableType, destructuring, record, unsetField, readonlyArray]

/**
 * @param {ts.Node} node
 * @returns {string} Its own text, around that of its children respelt.
 */
function spell(node) {
  const { text } = node.getSourceFile()
  let [spelt, at] = ['', node.getStart()]
  node.forEachChild((child) => {
    spelt += text.slice(at, child.getStart()) + respell(child)
    at = child.end
  })
  return spelt + text.slice(at, node.end)
}

/**
 * @param {ts.Node} node
 * @returns {string}
 */
function respell(node) {
  return RULES.reduce((/** @type {string | undefined} */ text, rule) => text ?? rule(node), undefined) ?? spell(node)
}

/**
 * @param {ts.ImportDeclaration} statement
 * @param {Set<ts.Node>} needed
 * @returns {string}
 */
function respellImport({ importClause, moduleSpecifier }, needed) {
  const bindings = importClause?.namedBindings
  const names = bindings && ts.isNamedImports(bindings) ? bindings.elements.filter((name) => needed.has(name)) : []
  const list = names.map((name) => name.getText().replace(/^type /, '')).join()
  return list && `import { ${list} } from ${moduleSpecifier.getText().replace(/\.js'$/, "'")};`
}

/** @type {(node: ts.Statement) => boolean} */
const isDeclaration = (node) => ts.isVariableStatement(node) || ts.isExportDeclaration(node) || 'name' in node

/**
 * @param {import('./reach.js').Reached} module
 * @returns {string} What is needed of the module, each statement on the line where it stands in the source.
 */
export function toAssemblyScript({ file, nodes }) {
  let text = ''
  for (const statement of file.statements) {
    const { line } = file.getLineAndCharacterOfPosition(statement.getStart())
    text += '\n'.repeat(line + 1 - text.split('\n').length)
    if (ts.isImportDeclaration(statement)) text += respellImport(statement, nodes)
    else if (nodes.has(statement)) text += respell(statement)
    else if (!isDeclaration(statement)) refuse(statement, 'the core would not run this. Fill a table with `tabulate`.')
  }
  return text
}
