// JSON.parse words its errors differently in each engine, and often gives no position.
import { printParseErrorCode, visit } from 'jsonc-parser'

const NAME = 'a name in double quotes (no comment, and no comma after the last item)'
const VALUE = 'a value (text goes in double quotes, and no comma follows the last item)'
const ESCAPE = 'text with \\\\ for each backslash'

/** What should have been there, by the library's name for the mistake. */
const EXPECTED: Record<ReturnType<typeof printParseErrorCode>, string> = {
  InvalidSymbol: 'a number, true, false, null, or text in straight double quotes',
  InvalidNumberFormat: 'a number',
  UnexpectedEndOfNumber: 'another digit',
  PropertyNameExpected: NAME,
  ValueExpected: VALUE,
  ColonExpected: 'a colon',
  CommaExpected: 'a comma',
  CloseBraceExpected: 'a comma or }',
  CloseBracketExpected: 'a comma or ]',
  EndOfFileExpected: 'the end of the file',
  InvalidCommentToken: 'no comment',
  UnexpectedEndOfComment: 'no comment',
  UnexpectedEndOfString: 'text that ends with a double quote on the same line',
  InvalidUnicode: ESCAPE,
  InvalidEscapeCharacter: ESCAPE,
  InvalidCharacter: 'text with no tab or control character',
  '<unknown ParseErrorCode>': VALUE,
}

/** Where a text stops being JSON and what was expected there, or undefined if it is JSON. */
export function findSyntaxError(text: string): string | undefined {
  try {
    visit(text, {
      // The library would go on past the first mistake, through what may be megabytes of something else.
      onError(code, _offset, _length, line, column) {
        throw new SyntaxError(`line ${line + 1}, column ${column + 1}: expected ${EXPECTED[printParseErrorCode(code)]}`)
      },
    }, { disallowComments: true })
  } catch (error) {
    // Any other error is a stack that overflowed.
    if (error instanceof SyntaxError) return error.message
  }
  return undefined
}
