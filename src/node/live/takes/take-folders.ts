import { once } from 'node:events'
import { mkdirSync, readdirSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { Worker } from 'node:worker_threads'
import type { FinishedTake, TakeStore } from '../../../stage/host.js'
import { fileError } from '../../files/file-error.js'
import { makeFolderSync } from '../../files/output.js'
import { packagePath } from '../../files/package-path.js'
import { GrowingDiskFile } from './growing-file.js'

export interface TranscriptionJob extends FinishedTake {
  folder: string
}

/** Makes the folder after the highest that is there, even if another recorder is doing the same. */
function makeTakeFolder(parent: string): string {
  makeFolderSync(parent)
  try {
    const numbers = readdirSync(parent).map((name) => Number(/^take-(\d{1,9})$/.exec(name)?.[1] ?? 0))
    for (let number = numbers.reduce((a, b) => Math.max(a, b), 0) + 1; ; number++) {
      const folder = resolve(parent, `take-${String(number).padStart(3, '0')}`)
      try {
        mkdirSync(folder)
        return folder
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
      }
    }
  } catch (error) {
    throw fileError('write', `to the folder ${parent}`, error)
  }
}

/** Runs on a thread of its own, since a long take would keep the keys and the pedal waiting. */
async function transcribe(workerData: TranscriptionJob): Promise<void> {
  await once(new Worker(packagePath('dist/src/node/live/takes/transcription-thread.js'), { workerData }), 'exit')
}

/** Keeps each take in a numbered folder of its own. */
export function takeFolders(parent: string): TakeStore {
  return {
    create() {
      const folder = makeTakeFolder(parent)
      return {
        location: folder,
        createFile: (name, header, trailer) => new GrowingDiskFile(join(folder, name), header, trailer),
        finish: (take) => transcribe({ ...take, folder }),
      }
    },
  }
}
