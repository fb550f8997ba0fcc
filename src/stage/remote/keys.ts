import { clamp } from '../../dsp/math.js'
import type { Settings } from '../../engine/settings.js'
import { SCALE_NAMES } from '../../music/key.js'
import { NOTE_NAMES } from '../../music/scale.js'
import { DEFAULT_BPM } from '../../score/score.js'
import { FASTEST_BPM, SLOWEST_BPM } from '../../score/settings.js'
import { CONTROLS } from '../controls.js'
import type { SettingName } from '../messages.js'
import { type Action, PEDAL_ACTIONS, type Target, titleOf } from './controller-map.js'
import { PERFORM, type Remote } from './remote.js'

export const KEY_HELP = [
  'space  panic         m  mute       b  bypass        r  record         q  quit',
  'up down  octave      i  instrument                  left right, 1-9  preset',
  '- +  volume          [ ]  morph    d D  dry voice   o O  room         f  frets',
  'k K  key             s S  scale    u  unvoiced      l  MIDI learn the last key used',
  'enter  loop          z  undo       x  mute layer    X  clear loops    g  grid',
  'p  start or stop     t  tap tempo  , .  tempo       c  click         v  drums, notes or both',
]

const ACTIONS: Record<string, Action> = {
  ' ': 'panic',
  'left': 'previousPreset',
  'right': 'nextPreset',
  'enter': 'loop',
  'r': 'record',
  'R': 'record',
  'z': 'undo',
  'x': 'muteLayer',
  'X': 'clearLoops',
  't': 'tap',
  'p': 'startStop',
  'c': 'click',
}
const TEMPO_STEPS: Record<string, number> = { ',': -1, '.': 1 }
const GRIDS = [null, '1/16', '1/8', '1/8t'] as const
const STEPS: Record<string, [SettingName, number]> = {
  'up': ['octave', 1],
  'down': ['octave', -1],
  '+': ['volumeDb', 2],
  '=': ['volumeDb', 2],
  '-': ['volumeDb', -2],
  ']': ['morph', 0.1],
  '[': ['morph', -0.1],
  'd': ['dry', 0.1],
  'D': ['dry', -0.1],
  'o': ['room', 0.1],
  'O': ['room', -0.1],
}
const SWITCHES: Record<string, 'mute' | 'bypass' | 'frets'> = { m: 'mute', b: 'bypass', f: 'frets' }
const CHOICES: Record<string, [SettingName, readonly unknown[]]> = {
  k: ['key', [null, ...NOTE_NAMES]],
  s: ['scale', [null, ...SCALE_NAMES]],
  v: ['kitMode', ['both', 'drums', 'notes']],
  u: ['unvoiced', ['mute', 'pass']],
}

function stepped(name: SettingName, value: number): number {
  const control = CONTROLS.find((other) => other.name === name)
  const ends =
    control?.kind === 'range'
      ? [control.lowest, control.highest]
      : control?.kind === 'choice'
        ? control.options.filter((option) => typeof option === 'number')
        : []
  // Rounded, so that ten steps of 0.1 come to 1.
  return clamp(Number(value.toFixed(2)), Math.min(...ends), Math.max(...ends))
}

function following<Value>(values: readonly Value[], value: Value, step: number): Value {
  return values[(values.indexOf(value) + step + values.length) % values.length]
}

/** The computer's own keys. */
export class Keys {
  private lastChanged: Target = 'morph'

  /** @param flash Shows a few words for a moment. */
  constructor(
    private readonly remote: Remote,
    private readonly flash: (text: string) => void,
  ) {}

  /** @param key A character, or 'up', 'down', 'left', 'right' or 'enter'. */
  press(key: string): void {
    this.remote.attempt(() => this.act(key))
  }

  private act(key: string): Promise<void> | void {
    const { remote } = this
    const { sound } = remote
    const letter = key.toLowerCase()
    const direction = key === letter ? 1 : -1
    if (key in ACTIONS) {
      this.flash(PEDAL_ACTIONS[(this.lastChanged = ACTIONS[key])].toLowerCase())
      return PERFORM[ACTIONS[key]](remote)
    }
    if (key in TEMPO_STEPS) {
      const bpm = Math.round(remote.transport.settings.bpm ?? DEFAULT_BPM) + TEMPO_STEPS[key]
      return remote.transport.change({ bpm: clamp(bpm, SLOWEST_BPM, FASTEST_BPM) })
    }
    if (key in STEPS) {
      const [name, step] = STEPS[key]
      const valueIn = (settings: Settings): number => (name === 'octave' ? sound.octave : Number(settings[name]))
      return this.set(name, (settings) => stepped(name, valueIn(settings) + step))
    }
    if (letter in SWITCHES) return this.set(SWITCHES[letter], (settings) => !settings[SWITCHES[letter]])
    if (letter in CHOICES) {
      const [name, values] = CHOICES[letter]
      return this.set(name, (settings) => following(values, settings[name], direction))
    }
    if (letter === 'i')
      return this.set('instrument', ({ instrument }) => following(sound.instruments(), instrument, direction))
    if (/^\d$/.test(key)) return sound.loadProgram(Number(key) || 10)
    if (letter === 'g') return this.stepGrid(direction)
    if (letter === 'l') {
      remote.learn(this.lastChanged)
      remote.notify(`Move the knob or pedal for ${titleOf(this.lastChanged)}.`)
    }
  }

  private async stepGrid(direction: number): Promise<void> {
    const { layers } = this.remote.looper
    const layer = layers.all.at(-1)
    if (!layer) return
    const grid = following<typeof layer.grid>(GRIDS, layer.grid, direction)
    await layers.change(layer.id, { grid })
    this.flash(`grid ${grid ?? 'off'}`)
  }

  /** The new value is worked out when its turn comes, so that quick presses add up. */
  private async set(name: SettingName, valueFrom: (settings: Settings) => unknown): Promise<void> {
    const { sound } = this.remote
    this.lastChanged = name
    await sound.change((settings) => ({ [name]: valueFrom(settings) }))
    const value = sound.settings[name]
    this.flash(`${name} ${value === true ? 'on' : value === false || value === null ? 'off' : value}`)
  }
}
