// New JavaScript runs many times slower until V8 has seen it at work. So a spare engine plays a little of everything
// before the audio starts, and neither the first note nor the first change of sound is late.
import { Random } from '../../dsp/random.js'
import type { Settings } from '../../engine/settings.js'
import type { Instrument } from '../../instrument/instrument.js'
import { Deck } from './deck.js'
import { EnginePlayer } from './engine-player.js'
import type { Patch } from './protocol.js'
import { BLOCK, BLOCK_SAMPLES, MESSAGE } from './records.js'
import { Ring } from './ring.js'

/** The phrase: a hiss, a note that slides and then leaps, and a rest. */
const HISS_SECONDS = 0.02
const LEAP_SECONDS = 0.11
const REST_SECONDS = 0.18
const PHRASE_SECONDS = 0.23

/** Each is sung blown and plucked, over the user's own settings. */
const SCENES: Partial<Settings>[] = [
  { morph: 0.5, morphMethod: 'lsf', key: 'F', room: 0.3, growl: 1, plunger: 0.5, midiProfile: 'mpe' },
  { morph: 0.5, morphMethod: 'flow', frets: true, dry: 0.5, unvoiced: 'pass', morphFollows: 'dynamics' },
  { morph: 0.5, morphMethod: 'linear', vowelShade: 0.5, gateDb: -50.5 },
  {},
]

function phrase(sampleRateHz: number): Float32Array[][] {
  const random = new Random()
  let phase = 0
  const sampleAt = (seconds: number): number => {
    if (seconds < HISS_SECONDS) return 0.03 * random.nextSigned()
    phase = (phase + ((seconds < LEAP_SECONDS ? 190 : 270) + 100 * seconds) / sampleRateHz) % 1
    return (seconds < REST_SECONDS ? 0.4 * (phase - 0.5) : 0) + 0.0002 * random.nextSigned()
  }
  return Array.from({ length: Math.round((PHRASE_SECONDS * sampleRateHz) / BLOCK_SAMPLES) }, (_, block) => {
    const samples = new Float32Array(BLOCK_SAMPLES)
    for (let n = 0; n < BLOCK_SAMPLES; n++) samples[n] = sampleAt((block * BLOCK_SAMPLES + n) / sampleRateHz)
    return [samples, samples]
  })
}

/** The same recordings as the other kind of instrument. */
function otherKind({ name, drive, templates }: Instrument): Instrument {
  return { name, drive: { ...drive, excitation: drive.excitation === 'blown' ? 'plucked' : 'blown' }, templates }
}

/** Compiled code is thrown away when an object that it was made for is collected, so the spare engines are kept. */
const spares: EnginePlayer[] = []

/** Call it after the real engine is made, since making one can undo what was compiled. */
export function rehearse(sampleRateHz: number, instrument: Instrument, patch: Patch): void {
  const [blocks, messages] = [Ring.create(BLOCK.length, 1), Ring.create(MESSAGE.length, 1)]
  const deck = new Deck(sampleRateHz, {
    inputChannel: undefined,
    blocks: blocks.memory,
    messages: messages.memory,
    feed: undefined,
  })
  const instruments = [otherKind(instrument), instrument]
  // Code that has met only one engine is compiled for that engine's kernels, and thrown away at the next one.
  const players = instruments.map((_, instrumentId) =>
    new EnginePlayer(sampleRateHz, instruments, { ...patch, instrumentId }, deck))
  spares.push(...players)
  const [voice, output] = [phrase(sampleRateHz), new Float32Array(BLOCK_SAMPLES)]
  for (const scene of SCENES) {
    for (const [instrumentId, player] of players.entries()) {
      player.change({ ...patch, instrumentId, settings: { ...patch.settings, mute: false, bypass: false, ...scene } })
      for (const channels of voice) {
        deck.process(player, channels, output)
        blocks.release()
      }
    }
  }
}
