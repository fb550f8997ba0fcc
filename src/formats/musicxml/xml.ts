// As much of XML as writing a score takes.

/** Whatever is false or undefined is left out. Text that a user gave must go through `escaped`. */
export type Content = string | number | false | undefined

/** @param tag A name, with any attributes after it. */
export function element(tag: string, ...contents: Content[]): string {
  const inside = contents.filter((content) => content !== false && content !== undefined).join('')
  return inside === '' ? `<${tag}/>` : `<${tag}>${inside}</${tag.split(' ')[0]}>`
}

/** XML cannot hold control characters or halves of pairs, even escaped. */
export function escaped(text: string): string {
  return text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ').replace(/[<>&"]/g, (sign) => `&#${sign.charCodeAt(0)};`)
}
