/** Long enough for a browser that first asks where to save. */
const KEPT_MS = 60_000

/** Hands the user a file. */
export function download(name: string, content: Blob | Uint8Array | string): void {
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob([content as BlobPart]))
  link.download = name
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MS)
}
