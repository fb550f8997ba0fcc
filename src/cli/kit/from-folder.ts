// Learns a kit from a folder of recordings, whose names say which drums they are.
import { statSync } from 'node:fs'
import { extname, join } from 'node:path'
import { type Kit, LONGEST_NAME } from '../../drums/kit.js'
import { ExampleListener, type TaughtSound, checkSoundCount, keyOf, learnKit } from '../../drums/learn.js'
import { keyOfName } from '../../drums/names.js'
import { UserError } from '../../errors.js'
import { AUDIO_EXTENSIONS } from '../../formats/audio/formats.js'
import { readMono } from '../../node/audio-files/read.js'
import { listFolder } from '../../node/builder/folder.js'
import { fileError } from '../../node/files/file-error.js'
import type { VoiceSetup } from '../../voice/setup.js'
import { warn } from '../messages.js'

/** Ample for the most examples that a kit keeps. Anything longer is a take that was left in the folder. */
const LONGEST_SECONDS = 300
/** Silence about a recording, so that a hit at either end of it is heard whole. */
const MARGIN_SECONDS = 0.3

function recordingsIn(folder: string): string[] {
  let isFolder
  try {
    isFolder = statSync(folder).isDirectory()
  } catch (error) {
    throw fileError('read', `the folder ${folder}`, error)
  }
  if (!isFolder) throw new UserError(`${folder} is a file. Give the folder that holds a recording of each sound.`)
  const files = listFolder(folder).recordings.map(({ file }) => file)
  return files.filter((file) => AUDIO_EXTENSIONS.includes(extname(file).toLowerCase()))
}

/** A recording is named by its file or, as in `kick/01.wav`, by the nearest folder that has a drum's name. */
function nameOf(file: string): string {
  const parts = file.slice(0, -extname(file).length).split('/').reverse()
  const named = parts.filter((part) => keyOfName(part) !== undefined)
  return named.find((part) => /\p{L}/u.test(part)) ?? named.at(-1) ?? parts[0]
}

/** Recordings of one drum, such as `kick 1.wav` and `kick 2.wav`, are examples of one sound. */
export async function learnFromFolder(folder: string, setup: VoiceSetup, inputChannel?: number): Promise<Kit> {
  const files = recordingsIn(folder)
  if (files.length === 0) {
    throw new UserError(`${folder} has no recordings. Put one there for each sound: kick.wav, snare.wav and so on.`)
  }
  const sounds = new Map<number, TaughtSound>()
  for (const name of files.map(nameOf)) {
    const key = keyOf(name)
    if (!sounds.has(key)) sounds.set(key, { name: name.slice(0, LONGEST_NAME), key, examples: [] })
  }
  checkSoundCount(sounds.size)

  let lowestRateHz = Infinity
  for (const file of files) {
    const path = join(folder, file)
    const options = { longestSeconds: LONGEST_SECONDS, inputChannel, onWarning: warn }
    const { samples, sampleRateHz } = await readMono(path, options)
    const listener = new ExampleListener(sampleRateHz, setup)
    const margin = new Float32Array(Math.round(MARGIN_SECONDS * sampleRateHz))
    for (const block of [margin, samples, margin]) listener.add(block)
    sounds.get(keyOf(nameOf(file)))?.examples.push(...listener.examples)
    lowestRateHz = Math.min(lowestRateHz, sampleRateHz)
  }
  return learnKit([...sounds.values()].sort((a, b) => a.key - b.key), lowestRateHz)
}
