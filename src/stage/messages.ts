// What a stage tells the performer's page.
import type { LessonState } from '../drums/lesson.js'
import type { Settings } from '../engine/settings.js'
import type { GRID_BEATS } from '../score/settings.js'
import type { TransportSettings } from './transport/settings.js'

export type SettingName = keyof Settings
export type SettingValue = string | number | boolean | null

interface Labelled {
  name: SettingName
  title: string
  description: string
  /** Whether null, for off or automatic, is a value too. */
  nullable: boolean
}
export interface SwitchControl extends Labelled { kind: 'switch' }
export interface TextControl extends Labelled { kind: 'text' }
export interface ChoiceControl extends Labelled { kind: 'choice'; options: (string | number)[] }
export interface RangeControl extends Labelled { kind: 'range'; lowest: number; highest: number }
export type Control = SwitchControl | TextControl | ChoiceControl | RangeControl

/** Deleting a preset that replaces a built-in one brings that back. */
export type PresetOrigin = 'builtIn' | 'yours' | 'replacesBuiltIn'

export interface Menus {
  instruments: string[]
  presets: string[]
  presetOrigins: Record<string, PresetOrigin>
}

/** One moment of the performance. Every number is finite. */
export interface Reading {
  /** Seconds of audio since the start. */
  timeSeconds: number
  /** The sung pitch; 0 when unvoiced. */
  pitchHz: number
  /** The pitch that the instrument plays, after snapping and the octave; 0 when it is silent. */
  soundingHz: number
  /** The voice's RMS level, on the same scale as `gateDb`. */
  inputDb: number
  /** The gate in force, whether set or found. */
  gateDb: number
  outputDb: number
  /** Whether a sample reached full scale since the reading before. */
  inputClipped: boolean
  outputClipped: boolean
  f1Hz: number
  f2Hz: number
}

export interface Silence {
  cause: 'noAudio' | 'noOutput' | 'mute' | 'bypass' | 'volume' | 'panic' | 'noInput' | 'gate'
  text: string
}

export interface TakeState {
  /** On a disk, an absolute path. */
  folder: string
  seconds: number
}

export interface TransportState extends TransportSettings {
  running: boolean
  /** Bars and beats count from 1, and the count-in's bars lie below that. Null with no tempo, and when stopped. */
  position: { bar: number; beat: number; beatsInBar: number } | null
  /** The backing's name. */
  backing: string | null
  /** The chart's present chord. */
  chord: string | null
}

export interface LayerState {
  id: number
  bars: number
  noteCount: number
  hitCount: number
  /** How far through its lap it is, from 0 to 1. */
  position: number
  muted: boolean
  grid: keyof typeof GRID_BEATS | null
  swingPercent: number
  settings: Settings
}

export interface LooperState {
  /** It is 'waiting' from the pedal to the bar line at which the first layer begins. */
  phase: 'empty' | 'waiting' | 'recording' | 'playing' | 'overdubbing' | 'stopped'
  recordedSeconds: number
  canUndo: boolean
  mostLayers: number
  longestSeconds: number
  /** Oldest first. */
  layers: LayerState[]
}

export interface BeatboxState {
  /** The kit's, or none. */
  sounds: { name: string; key: number; isStruck: boolean }[]
  /** Which of them it confuses. */
  verdict: string | null
  lesson: LessonState | null
}

/** What changes a few times a second at most. */
export interface StageState {
  settings: Settings
  /** The instrument in use, as `instruments()` names it or as the user gave its path. */
  instrument: string
  /** The octave in force: the setting, or else the instrument's own. */
  octave: number
  /** The preset last loaded or saved. */
  preset: string | null
  /** Whether loading that preset again would change the sound. */
  presetChanged: boolean
  /** What each setting that is on Auto has come to. */
  automatic: Partial<Record<SettingName, number>>
  /** Why the instrument is not heard, if anything but the singer's rest explains it. */
  silence: Silence | null
  /** The notes that the engine snaps to, from the settings or a held chord, as a mask of twelve bits. */
  allowedNotes: number
  /** The recording that the instrument leans on most at present; null when it is silent. */
  template: { source: string; pitchHz: number; dynamics: number; attack: number } | null
  /** False while the audio device is away. */
  running: boolean
  /** From voice to sound, as well as it is known. */
  delayMs: number
  /** The share of each block's time that the engine takes, 0 to 1. */
  load: number
  dropouts: number
  recording: TakeState | null
  lastTake: TakeState | null
  transport: TransportState
  looper: LooperState
  beatbox: BeatboxState
  /** Whether keys on the MIDI input play the instrument, in place of the voice. */
  playsKeys: boolean
  /** Null when there is no MIDI input. */
  controllers: {
    /** The setting or action that waits for a controller to move. */
    learning: string | null
    /** Each mapped setting's CC number. */
    mapped: Record<string, number>
  } | null
}

export interface Notice {
  text: string
  /** As `Date.now()`. The page runs on the same clock. */
  atMs: number
}

export interface Update {
  /** Those since the update before. */
  readings: Reading[]
  /** Comes with every few updates, as do the latest `notices`. */
  state?: StageState
  notices?: Notice[]
}
