// The SFZ text format, as sfzformat.com describes it: headers in angle brackets, each followed by `name=value` opcodes.
import { UserError } from '../../errors.js'

export type Opcodes = Map<string, string>

/** Each header passes its opcodes down to those after it in this list. */
const LEVELS = ['global', 'master', 'group', 'region']
const DEEPEST_INCLUDE = 16
/** Far beyond any real map: files that include each other many times over could otherwise run for ever. */
const MOST_TOKENS = 5_000_000
const LONGEST_VALUE = 4096

const COMMENT = /\/\*[^]*?(?:\*\/|$)|\/\/[^\r\n]*/g
/** A value may hold spaces, as a file's name does, so it runs to the next token or the end of the line. */
const TOKEN_START = /#define[ \t]+(\$\w+)[ \t]+|#include[ \t]*"([^"\r\n]*)"|<(\w+)>|(?<![^\s>"])([\w$]+)[ \t]*=|[\r\n]/g

/**
 * The regions of an SFZ, each with all the opcodes that it inherits, `default_path` among them.
 * @param include Gives the text of an included file, or nothing when it is missing.
 */
export function parseSfz(text: string, name: string, include: (path: string) => string | undefined): Opcodes[] {
  const parser = new Parser(name, include)
  parser.read(text, 0)
  return parser.regions
}

class Parser {
  readonly regions: Opcodes[] = []
  private readonly definitions = new Map<string, string>()
  private readonly control: Opcodes = new Map()
  private readonly scopes: Opcodes[] = []
  private current: Opcodes = new Map()
  private tokenCount = 0

  constructor(
    private readonly name: string,
    private readonly include: (path: string) => string | undefined,
  ) {}

  read(source: string, depth: number): void {
    const text = source.replace(COMMENT, ' ')
    const tokens = [...text.matchAll(TOKEN_START)]
    this.tokenCount += tokens.length
    if (depth > DEEPEST_INCLUDE || this.tokenCount > MOST_TOKENS) {
      throw new UserError(`${this.name} includes itself, or includes too much. Check its #include lines.`)
    }
    tokens.forEach(({ 0: token, 1: defined, 2: included, 3: header, 4: opcode, index }, position) => {
      const value = (): string => this.expand(text.slice(index + token.length, tokens[position + 1]?.index).trim())
      if (defined) this.definitions.set(defined, value())
      else if (included) this.read(this.include(this.expand(included)) ?? '', depth + 1)
      else if (header) this.open(header.toLowerCase())
      else if (opcode) this.set(this.expand(opcode).toLowerCase(), value().replace(/^"(.*)"$/, '$1'))
    })
  }

  /** `$KEY1` is the variable of that name if there is one, and otherwise `$KEY` followed by 1. */
  private expand(text: string): string {
    return text
      .replace(/\$\w+/g, (word) => {
        for (let end = word.length; end > 1; end--) {
          const value = this.definitions.get(word.slice(0, end))
          if (value !== undefined) return value + word.slice(end)
        }
        return word
      })
      .slice(0, LONGEST_VALUE)
  }

  private set(opcode: string, value: string): void {
    this.current.set(opcode, value)
    if (opcode === 'key') for (const meant of ['lokey', 'hikey', 'pitch_keycenter']) this.current.set(meant, value)
  }

  private open(header: string): void {
    const level = LEVELS.indexOf(header)
    if (level < 0) {
      this.current = header === 'control' ? this.control : new Map<string, string>()
      return
    }
    this.scopes.length = level
    const inherited = [this.control, ...this.scopes].flatMap((scope) => [...(scope ?? [])])
    this.current = this.scopes[level] = new Map(header === 'region' ? inherited : [])
    if (header === 'region') this.regions.push(this.current)
  }
}
