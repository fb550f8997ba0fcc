// Respells TypeScript as AssemblyScript, line for line, so that it computes what it does in JavaScript.
// Whatever has no rule here is left as it is, for refusals.js and AssemblyScript's compiler to accept or refuse.
import { constantOf, isBitwise, lineOf, operatorOf, spellWith, ts, userOf } from './syntax.js'

const { SyntaxKind } = ts

/** @typedef {import('typescript').Node} Node */
/** @typedef {(node: Node) => string | undefined} Rule Gives a node's new text, if the rule is for such a node. */

/** @type {Rule} A whole constant that no Int can hold is a double, where it would wrap or have 64 bits. */
function wideConstant(node) {
  const value = ts.isIdentifier(node) || ts.isParenthesizedExpression(node) ? NaN : constantOf(node)
  if (!Number.isInteger(value) || Object.is(value, value | 0)) return undefined
  return `(${Object.is(value, -0) ? '-0.0' : value.toExponential()}${node.getText().replace(/[^\n]/g, '')})`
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
    case SyntaxKind.BarToken:
      return right.getText() === '0' ? `Math.toInt(${respell(left)})` : undefined
    case SyntaxKind.BarBarEqualsToken:
      return `${respell(left)} = ${respell(left)} || (${respell(right)})`
    default:
      return undefined
  }
}

/** @type {Rule} Where a double is wanted, AssemblyScript would work on the bits of a literal in 64 of them. */
function bitwise(node) {
  return isBitwise(node) ? `i32(${spell(node)})` : undefined
}

/** @type {(node: Node) => boolean} Whether AssemblyScript may have been told to make a boolean of it. */
function isTested(node) {
  const user = userOf(node)
  const isBranching = ts.isIfStatement(user) || ts.isIterationStatement(user, false) || ts.isConditionalExpression(user)
  return isBranching || ['!x', '&&', '||'].includes(operatorOf(user))
}

/**
 * AssemblyScript hands the wish for a boolean down to the left operand, so that `if ((a || b) < c)` compares 0 or 1
 * with `c`. An argument of a generic function is given no such wish.
 * @type {(node: Node, text: string) => string}
 */
function asNumber(node, text) {
  if (!operatorOf(node) && !ts.isConditionalExpression(node)) return text
  const isCompared = /^([<>]=?|[!=]==?)$/.test(operatorOf(userOf(node)))
  const isSum = ['+', '-', '*', '%', '-x', '+x'].includes(operatorOf(node))
  return isCompared || (isSum && isTested(node)) ? `Math.itself(${text})` : text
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
 * @param {import('typescript').ObjectBindingPattern} pattern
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

/** @type {(node: Node) => boolean} */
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

const RULES = [
  wideConstant, arithmetic, bitwise, fieldType, variableType, destructuring, record, unsetField, readonlyArray,
]

/** @type {(node: Node) => string} */
const spell = (node) => spellWith(node, respell)

/**
 * @param {Node} node
 * @returns {string}
 */
function respell(node) {
  const respelt = RULES.reduce((/** @type {string | undefined} */ text, rule) => text ?? rule(node), undefined)
  return asNumber(node, respelt ?? spell(node))
}

/**
 * @param {import('typescript').ImportDeclaration} statement
 * @param {Set<Node>} needed
 * @returns {string}
 */
function respellImport({ importClause, moduleSpecifier }, needed) {
  const bindings = importClause?.namedBindings
  const names = bindings && ts.isNamedImports(bindings) ? bindings.elements.filter((name) => needed.has(name)) : []
  const list = names.map((name) => name.getText().replace(/^type /, '')).join()
  return list && `import { ${list} } from ${moduleSpecifier.getText().replace(/\.js'$/, "'")};`
}

/**
 * @param {import('./reach.js').Reached} module
 * @returns {string} What is needed of the module, each statement on the line where it stands in the source.
 */
export function toAssemblyScript({ file, nodes }) {
  let text = ''
  for (const statement of file.statements) {
    text += '\n'.repeat(lineOf(statement) - text.split('\n').length)
    if (ts.isImportDeclaration(statement)) text += respellImport(statement, nodes)
    else if (nodes.has(statement)) text += respell(statement)
  }
  return text
}
