// The SFZ text format, as sfzformat.com describes it: headers in angle brackets, each followed by `name=value` opcodes.
import { UserError } from '../../errors.js'

export type Opcodes = Map<string, string>

/** Each header passes its opcodes down to those after it in this list. */
const LEVELS = ['global', 'master', 'group', 'region']
const DEEPEST_INCLUDE = 16
/** In characters, with all that it includes. The largest real maps have a few million. */
export const LONGEST_SFZ = 2 ** 25
/** Of all the regions together. Each has its own copy of those that it inherits. */
const MOST_OPCODES = 10_000_000
const LONGEST_VALUE = 4096

const COMMENT = /\/\*[^]*?(?:\*\/|$)|\/\/[^\r\n]*/g
/** A value may hold spaces, as a file's name does, so it runs to the next token or the end of the line. */
const TOKEN_START =
  /#define[ \t]+(\$\w+)[ \t]+|#include[ \t]*"([^"\r\n]*)"|<(\w+)>|(?<![^\s>"])([\w$]+)[ \t]*=|[\r\n]+/g

/**
 * The regions of an SFZ, each with all the opcodes that it inherits, `default_path` among them.
 * @param include Gives the text of an included file, or nothing when it is missing. It is asked once for each.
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
  private readonly includedTexts = new Map<string, string>()
  private characterCount = 0
  private opcodeCount = 0

  constructor(
    private readonly name: string,
    private readonly include: (path: string) => string | undefined,
  ) {}

  read(source: string, depth: number): void {
    this.characterCount += source.length
    if (depth > DEEPEST_INCLUDE || this.characterCount > LONGEST_SFZ) {
      throw new UserError(`${this.name} includes itself, or includes too much. Check its #include lines.`)
    }
    const text = source.replace(COMMENT, ' ')
    const tokens = [...text.matchAll(TOKEN_START)]
    tokens.forEach(({ 0: token, 1: defined, 2: included, 3: header, 4: opcode, index }, position) => {
      const value = (): string => this.expand(text.slice(index + token.length, tokens[position + 1]?.index).trim())
      if (defined) this.definitions.set(defined, value())
      else if (included) this.read(this.textOf(this.expand(included)), depth + 1)
      else if (header) this.open(header.toLowerCase())
      else if (opcode) this.set(this.expand(opcode).toLowerCase(), value().replace(/^"(.*)"$/, '$1'))
    })
  }

  private textOf(path: string): string {
    if (!this.includedTexts.has(path)) this.includedTexts.set(path, this.include(path) ?? '')
    return this.includedTexts.get(path)!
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
    this.opcodeCount += inherited.length
    if (this.opcodeCount > MOST_OPCODES) {
      throw new UserError(`${this.name} has over ${MOST_OPCODES} opcodes in its regions. Build from its folder.`)
    }
    this.current = this.scopes[level] = new Map(header === 'region' ? inherited : [])
    if (header === 'region') this.regions.push(this.current)
  }
}
