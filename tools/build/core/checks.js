// Makes the checked core: wraps each operation that only a run can tell from JavaScript's in a call to
// src/wasm/runtime/check.ts, which stops with the file and line. No wrapper changes the type of what it wraps.
import { isBitwise, lineOf, operatorOf, parse, spellWith, ts, userOf } from './syntax.js'

/** @typedef {import('typescript').Node} Node */

/** @type {Record<string, string | undefined>} */
const RESULTS = { '+': 'sum', '-': 'difference', '*': 'product' }
/** @type {Record<string, string | undefined>} The value that each of these has when it overflows. */
const OVERFLOWS = { 'x++': 'MAX', '++x': 'MIN', 'x--': 'MIN', '--x': 'MAX', '-x': 'MIN' }
/** The methods of arrays that abort when they are asked for what is not there. */
const ABORTING = ['set', 'copyWithin', 'pop', 'shift', 'at']

/** @type {(node: Node) => string} */
const calleeOf = (node) => (ts.isCallOrNewExpression(node) ? node.expression.getText() : '')

/** @type {(node: Node) => boolean} Whether only the low 32 bits of a sum are used, which are right in any case. */
function mayWrap(node) {
  const user = userOf(node)
  return isBitwise(user) || calleeOf(user) === 'Math.imul' || (['+', '-'].includes(operatorOf(user)) && mayWrap(user))
}

/**
 * @param {string} text A module in AssemblyScript, line for line as its source.
 * @param {string} name What a failed check calls it.
 * @returns {string}
 */
export function withChecks(text, name) {
  /** @type {(node: Node, method: string, ...values: string[]) => string} */
  const check = (node, method, ...values) => `Check.${method}(${values.join()}, '${name}:${lineOf(node)}')`

  /** @type {(node: import('typescript').BinaryExpression) => string | undefined} */
  function binary(node) {
    const operator = operatorOf(node).replace(/^([-+*%]|>>>)=$/, '$1')
    const isAssignment = operator !== operatorOf(node)
    if (!RESULTS[operator] && operator !== '%' && operator !== '>>>') return undefined
    const isSum = !isAssignment && (operator === '+' || operator === '-')
    if (isSum && (mayWrap(node) || calleeOf(userOf(node)) === 'Math.toInt')) return undefined
    const [left, right] = [respell(node.left), respell(node.right)]
    const sign = `${operator}${text.slice(node.left.end, node.right.getStart()).replace(/[^\n]/g, '')}`
    const value = operator === '%' ? `Check.dividend(${left}) ${sign} ${check(node, 'divisor', right)}`
      : operator === '>>>' ? check(node, 'unsigned', `${left} ${sign} (${right})`)
        : check(node, `${RESULTS[operator]}`, `Check.operand(${left}) ${sign} Check.operand(${right})`)
    return isAssignment ? `${left} = ${value}` : value
  }

  /** @type {(node: Node) => string} */
  function operation(node) {
    if (ts.isEnumDeclaration(node)) return node.getText()
    if (ts.isElementAccessExpression(node)) {
      return `Check.array(${respell(node.expression)})[${check(node, 'index', respell(node.argumentExpression))}]`
    }
    if (ts.isPropertyAccessExpression(node) && ABORTING.includes(node.name.text) && ts.isCallExpression(node.parent)) {
      const [object, rest] = [respell(node.expression), text.slice(node.expression.end, node.end)]
      return `${object === 'super' ? object : check(node, 'from', object)}${rest}`
    }
    const checked = ts.isBinaryExpression(node) ? binary(node) : undefined
    if (checked) return checked
    const [spelt, overflow] = [spellWith(node, respell), OVERFLOWS[operatorOf(node)]]
    if (overflow && !/^-[\d.]/.test(spelt)) return check(node, 'step', spelt, `i32.${overflow}_VALUE`)
    return calleeOf(node) === 'Math.abs' ? check(node, 'unsigned', spelt) : spelt
  }

  /** @type {(node: Node) => string} */
  function respell(node) {
    const [spelt, user] = [operation(node), node.parent]
    if (!user || !ts.isCallOrNewExpression(user) || user.arguments?.[0] !== node) return spelt
    if (calleeOf(user) === 'Math.toInt') return check(node, 'truncated', spelt)
    return /^(Float|Int)\d+Array$/.test(calleeOf(user)) ? check(node, 'length', spelt) : spelt
  }

  return respell(parse(name, text))
}
