// Phrases that the command line's reports and the editor's page share.

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`

/** A note as messages call it. */
export const noteTitle = ({ file, part = 1 }: { file: string; part?: number }): string =>
  part > 1 ? `${file} (part ${part})` : file
