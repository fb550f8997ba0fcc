// Finds what AssemblyScript would compile into something that JavaScript does not compute, or refuse without saying
// why. The build and the linter both ask here.
import { constantOf, lineOf, operatorOf, targetOf, ts, userOf } from './syntax.js'

const { SyntaxKind } = ts

/** @typedef {import('typescript').Node} Node */

/** AssemblyScript has classes of these names, whose values wrap at their own width or whose misses abort. */
const FOREIGN_CLASS = /^((Uint\w+|Int8|Big\w+)Array|Map|Set|Date|DataView|ArrayBuffer|String)$/

/** @type {(node: Node) => boolean} Whether working it out twice may differ from working it out once. */
function mayAct(node) {
  const isCall = ts.isCallOrNewExpression(node) && !node.expression.getText().startsWith('Math.')
  return isCall || targetOf(node) !== undefined || (node.forEachChild(mayAct) ?? false)
}

/** @type {(node: Node) => boolean} */
const isDiscarded = (node) => {
  const user = userOf(node)
  return ts.isExpressionStatement(user) || (ts.isForStatement(user) && user.condition !== node)
}

/** @type {(node: Node, operator: string) => number} The right operand of that operator, if it is a constant. */
const rightOf = (node, operator) =>
  ts.isBinaryExpression(node) && operatorOf(node).replace('=', '') === operator ? constantOf(node.right) : NaN

/** @type {[(node: Node) => unknown, string][]} Each test, and what to say of a node that meets it. */
const REFUSALS = [
  [(node) => rightOf(node, '>>>') % 32 === 0, 'the core has no unsigned numbers.'],
  [(node) => rightOf(node, '%') === 0, 'a remainder by 0 is no whole number.'],
  [ts.isAssertionExpression, 'a cast would convert the value. Make an Int with `| 0`.'],
  [
    (node) => node.kind === SyntaxKind.QuestionToken && !ts.isConditionalExpression(node.parent),
    'what is left out would be 0, and not undefined. Give it a default.',
  ],
  [
    (node) => ts.isOptionalChain(node) || operatorOf(node).startsWith('??') || node.kind === SyntaxKind.UndefinedKeyword
      || (ts.isIdentifier(node) && node.text === 'undefined'),
    'the core has no undefined, `?.` or `??`. Compare with null.',
  ],
  [
    (node) => (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node))
      && !ts.findAncestor(node, (outer) => ts.isThrowStatement(outer) || ts.isExportDeclaration(outer)),
    'the core has no text, but for the message of an error.',
  ],
  [(node) => ts.isForOfStatement(node) || ts.isForInStatement(node), 'the core has only loops that count.'],
  [
    (node) => ts.isIdentifier(node) && FOREIGN_CLASS.test(node.text) && !ts.isPropertyAccessExpression(node.parent)
      && !ts.isEnumMember(node.parent),
    'the core has plain arrays, Float32Array, Float64Array, Int16Array and Int32Array, and no other collection.',
  ],
  [
    (node) => ts.isNewExpression(node) && node.expression.getText() === 'Array' && node.arguments?.length,
    'the places of this array would hold 0 or null, and not undefined. Push onto an empty one.',
  ],
  [
    (node) => ts.isCallExpression(node) && node.expression.getText().endsWith('.sort') && node.arguments.length === 0,
    'JavaScript would sort these as text. Say how to compare them.',
  ],
  [
    (node) => operatorOf(node) !== '=' && mayAct(targetOf(node) ?? ts.factory.createNull()),
    'the core would work out this place twice. Name it first.',
  ],
  [
    (node) => ts.isVariableDeclaration(node) && ts.isObjectBindingPattern(node.name) && node.initializer
      && mayAct(node.initializer),
    'the core would work out this object for each field. Name it first.',
  ],
  [
    (node) => ts.isBindingElement(node) && (node.initializer || node.dotDotDotToken || !ts.isIdentifier(node.name)),
    'the core takes an object apart into plain names only.',
  ],
  [
    (node) => ts.isElementAccessExpression(targetOf(node) ?? node) && targetOf(node) && !isDiscarded(node),
    'this would have the value as the array stores it. Assign in a statement of its own.',
  ],
]

/** @type {(node: import('typescript').Statement) => boolean} */
const isDeclaration = (node) =>
  ts.isVariableStatement(node) || ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || 'name' in node

/**
 * @param {import('./reach.js').Reached} module
 * @returns {{ line: number, reason: string }[]} For the part of it that the core needs.
 */
export function refusalsOf({ file, nodes }) {
  /** @type {{ line: number, reason: string }[]} */
  const refusals = []
  /** @type {(node: Node) => void} */
  const visit = (node) => {
    const reason = REFUSALS.find(([isRefused]) => isRefused(node))?.[1]
    if (reason) refusals.push({ line: lineOf(node), reason })
    else node.forEachChild(visit)
  }
  for (const statement of file.statements) {
    if (nodes.has(statement)) visit(statement)
    if (isDeclaration(statement)) continue
    refusals.push({ line: lineOf(statement), reason: 'the core would not run this. Fill a table with `tabulate`.' })
  }
  return refusals
}
