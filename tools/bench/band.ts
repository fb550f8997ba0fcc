// The time that a block takes in a full show: a live section over four layers of the looper, with the click.
import { setTimeout as sleep } from 'node:timers/promises'
import { listInstruments, loadInstrument } from '../../src/node/database/load.js'
import { loadDrumSounds } from '../../src/node/files/drum-sounds.js'
import { fileStorage } from '../../src/node/files/presets.js'
import { AudioHost } from '../../src/node/live/audio-host.js'
import { FileVoice } from '../../src/node/live/file-voice.js'
import { takeFolders } from '../../src/node/live/takes/take-folders.js'
import { Stage } from '../../src/stage/stage.js'

const LAYER_INSTRUMENTS = ['bass', 'upright-bass', 'trombone', 'flute']
const LIVE_SOUND = { instrument: 'trumpet', harmony: '-3,-5', section: 'tenor-sax,trombone' }
const LAYER_MS = 4000
const POLL_MS = 500

/** Lays the layers from a recorded voice, which then sings on over them. Gives each later block's time, in ms. */
export async function timeBand(path: string, blockCount: number): Promise<number[]> {
  const file = await FileVoice.open(path, true, console.error)
  const audio = new AudioHost({ request: { input: null, output: null, sampleRateHz: file.sampleRateHz }, file })
  const instruments = { names: () => listInstruments().map(({ name }) => name), load: loadInstrument, loadDrumSounds }
  const stage = await Stage.open({ audio, instruments, storage: fileStorage, takes: takeFolders('.') })
  const timesMs: number[] = []
  try {
    stage.transport.change({ click: true })
    await stage.start()
    for (const instrument of LAYER_INSTRUMENTS) {
      await stage.sound.change({ instrument })
      stage.looper.pedal()
      await sleep(LAYER_MS)
      stage.looper.pedal()
    }
    await stage.sound.change(LIVE_SOUND)
    await sleep(POLL_MS)
    stage.monitor.onBlock = (_, busyMs) => void timesMs.push(busyMs)
    while (timesMs.length < blockCount) await sleep(POLL_MS)
    if (stage.looper.layers.all.length < LAYER_INSTRUMENTS.length) throw new Error(`${path} has too long a rest`)
  } finally {
    await stage.stop()
    await file.close()
  }
  return timesMs
}
