/** The fewest insertions, deletions and changes of a letter that turn one word into the other. */
function editDistance(from: string, to: string): number {
  let row = Array.from({ length: to.length + 1 }, (_, column) => column)
  for (let i = 0; i < from.length; i++) {
    const next = [i + 1]
    for (let j = 0; j < to.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(from[i] !== to[j])))
    }
    row = next
  }
  return row[to.length]
}

/** The choice that `word` most likely misspells or abbreviates, if any is close. */
export function closest(word: string, choices: readonly string[]): string | undefined {
  const typed = word.toLowerCase()
  let best: string | undefined
  let bound = Math.max(2, Math.floor(typed.length / 3)) + 1
  for (const choice of choices) {
    if (Math.abs(choice.length - typed.length) >= bound) continue
    const distance = editDistance(typed, choice.toLowerCase())
    if (distance >= Math.min(bound, choice.length)) continue
    best = choice
    bound = distance
  }
  return best ?? choices.find((choice) => typed.length >= 3 && choice.toLowerCase().startsWith(typed))
}

/** The same for a name in any case, however its accents are encoded. */
export const foldedName = (name: string): string => name.normalize().toLowerCase()

/** The name that the user means. An exact match wins. */
export function findName(typed: string, names: readonly string[]): string | undefined {
  return names.includes(typed) ? typed : names.find((name) => foldedName(name) === foldedName(typed))
}

/** A name as it must be typed in a suggested command. Double quotes are the ones that Windows' shells know too. */
export function shellWord(name: string): string {
  if (/^[\p{L}\p{M}\p{N}_./:+-]+$/u.test(name)) return name
  return /["$`!]/.test(name) ? `'${name.replaceAll("'", "'\\''")}'` : `"${name}"`
}
