// JSON.parse words its errors differently in each Node version, and often gives no position.

const SPACE = /[ \t\r\n]*/y
const STRING = /"(?:[ !#-[\]-\uffff]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"/y
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y

/** Where a text stops being JSON and what was expected there, or undefined if it is JSON. */
export function findSyntaxError(text: string): string | undefined {
  let at = 0
  const take = (token: RegExp | string): boolean => {
    SPACE.lastIndex = at
    at += SPACE.exec(text)?.[0].length ?? 0
    if (typeof token !== 'string') token.lastIndex = at
    const length = typeof token === 'string' ? Number(text[at] === token) : (token.exec(text)?.[0].length ?? 0)
    at += length
    return length > 0
  }
  const expected = (what: string): string => {
    const lines = text.slice(0, at).split('\n')
    return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}: expected ${what}`
  }

  const closers: string[] = []
  for (;;) {
    if (closers.at(-1) === '}') {
      if (!take(STRING)) return expected('a name in double quotes (no comment, and no comma after the last item)')
      if (!take(':')) return expected('a colon')
    }
    const closer = take('{') ? '}' : take('[') ? ']' : undefined
    if (closer && !take(closer)) {
      closers.push(closer)
      continue
    }
    if (!closer && !take(STRING) && !take(SCALAR)) {
      return expected('a value (text goes in double quotes, with \\\\ for a backslash)')
    }
    while (closers.length > 0 && take(closers[closers.length - 1])) closers.pop()
    if (closers.length === 0) return take(SPACE) || at < text.length ? expected('the end of the file') : undefined
    if (!take(',')) return expected(`a comma or ${closers.at(-1)}`)
  }
}
