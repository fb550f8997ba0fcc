import { signal } from '@preact/signals'
import type { GrowingFile, TakeFolder, TakeStore } from '../../stage/host.js'
import { TAKE_FILES } from '../../stage/recorder/take-writer.js'

/** Its body is in blobs, which a browser can move to disk. */
class GrowingBlob implements GrowingFile {
  private readonly body: Blob[] = []

  constructor(private readonly name: string, private header: Uint8Array, private trailer: Uint8Array) {}

  append(header: Uint8Array, more: Uint8Array, trailer: Uint8Array): void {
    this.body.push(new Blob([more as BlobPart]))
    this.header = header
    this.trailer = trailer
  }

  close(): void {}

  toFile(): File {
    return new File([this.header, ...this.body, this.trailer] as BlobPart[], this.name)
  }
}

/** The takes that the Play screen has recorded on this visit. */
export class TakeShelf implements TakeStore {
  /** The files of each finished take, by its name. */
  readonly takes = signal<ReadonlyMap<string, readonly File[]>>(new Map())
  /** Those that would be lost with the page. */
  private readonly unclaimed = new Set<string>()
  private count = 0

  constructor() {
    window.addEventListener('beforeunload', (event) => this.unclaimed.size > 0 && event.preventDefault())
  }

  create(): TakeFolder {
    const location = `Take ${++this.count}`
    const blobs: GrowingBlob[] = []
    this.unclaimed.add(location)
    return {
      location,
      createFile(name, header, trailer) {
        blobs.push(new GrowingBlob(name, header, trailer))
        return blobs[blobs.length - 1]
      },
      finish: ({ files }) => {
        const grown = blobs.map((blob) => blob.toFile()).filter(({ name }) => !(name in files))
        const added = Object.entries(files).map(([name, bytes]) => new File([bytes as BlobPart], name))
        this.takes.value = new Map(this.takes.value).set(location, [...grown, ...added])
        return Promise.resolve()
      },
    }
  }

  /** Gives a take's files to whoever will keep them. */
  claim(name: string): readonly File[] {
    this.unclaimed.delete(name)
    return this.takes.value.get(name) ?? []
  }

  /** The voice alone, under the take's name. */
  claimVoice(name: string): File[] {
    const voices = this.claim(name).filter((file) => file.name === TAKE_FILES.voice)
    return voices.map((file) => new File([file], `${name}.wav`))
  }
}
