// What the server tells the performer's page.
import type { Settings } from '../engine/settings.js'
import type { Reading, StageState } from './stage.js'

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

export interface Menus {
  instruments: string[]
  presets: string[]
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
