// Parsers for the flags that take a number and are not settings.
import { InvalidArgumentError } from 'commander'

function parserOf(kind: string, isOfKind: (value: number) => boolean) {
  return (lowest: number, highest: number) => (text: string): number => {
    const value = text.trim() === '' ? NaN : Number(text)
    if (isOfKind(value) && value >= lowest && value <= highest) return value
    throw new InvalidArgumentError(`Give ${kind} from ${lowest}${highest < Infinity ? ` to ${highest}` : ''}.`)
  }
}

export const numberFrom = parserOf('a number', Number.isFinite)
export const wholeNumberFrom = parserOf('a whole number', Number.isInteger)
