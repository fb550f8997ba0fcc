import { closeSync, ftruncateSync, openSync, writeSync } from 'node:fs'
import type { GrowingFile } from '../../../stage/host.js'
import { fileError } from '../../files/file-error.js'

/** A growing file on a disk, which opens whenever the process is killed. It never replaces a file. */
export class GrowingDiskFile implements GrowingFile {
  private readonly descriptor: number
  private bodyEnd = 0
  private trailer: Uint8Array = new Uint8Array()

  constructor(
    private readonly path: string,
    header: Uint8Array,
    trailer: Uint8Array,
  ) {
    try {
      this.descriptor = openSync(path, 'wx')
    } catch (error) {
      throw fileError('write', path, error)
    }
    try {
      this.append(header, header, trailer)
    } catch (error) {
      this.close()
      throw error
    }
  }

  append(header: Uint8Array, more: Uint8Array, trailer: Uint8Array): void {
    try {
      this.writeAt(this.bodyEnd, Buffer.concat([more, trailer]))
      this.writeAt(0, header)
      if (more.length + trailer.length < this.trailer.length)
        ftruncateSync(this.descriptor, this.bodyEnd + more.length + trailer.length)
    } catch (error) {
      this.restore()
      throw fileError('write', this.path, error)
    }
    this.bodyEnd += more.length
    this.trailer = trailer
  }

  close(): void {
    closeSync(this.descriptor)
  }

  private writeAt(position: number, bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;)
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, position + done)
  }

  private restore(): void {
    try {
      ftruncateSync(this.descriptor, this.bodyEnd + this.trailer.length)
      this.writeAt(this.bodyEnd, this.trailer)
    } catch {
      // The disk has gone altogether, which the first failure says.
    }
  }
}
