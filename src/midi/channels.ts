// Shares MIDI's sixteen channels among a score's tracks, so that one note's bend does not move another.
import { byStart } from '../score/notes.js'
import type { Note } from '../score/score.js'
import { CHANNEL_COUNT, DRUM_CHANNEL, KEY_PRESSURE, MPE_MEMBERS_BESIDE_DRUMS, MPE_MEMBER_COUNT } from './messages.js'
import { type MidiSetup, UNSENT } from './setup.js'

/** A track, as lines that each play one note at a time. */
interface Part {
  isDrums: boolean
  lines: Note[][]
  setup: MidiSetup
}

export interface ChannelPlan {
  hasDrums: boolean
  channelOf(line: Note[]): number
  /** Under MPE each note has a channel of its own. */
  memberOf(note: Note): number
}

function controlsWholeChannel(setup: MidiSetup): boolean {
  const { bends, expressionKind, vowelController, breathinessController, roughnessController } = setup
  const sendsTimbre = [vowelController, breathinessController, roughnessController].some((cc) => cc !== UNSENT)
  return bends || sendsTimbre || (expressionKind !== UNSENT && expressionKind !== KEY_PRESSURE)
}

/** Each note takes the member that has been silent longest, which lets the others' releases ring on. */
function planMembers(parts: Part[], memberCount: number): Map<Note, number> {
  const freeAtSeconds = new Array<number>(memberCount).fill(-1)
  const notes = parts.flatMap(({ setup, lines }) => (setup.mpe ? lines.flat() : [])).sort(byStart)
  return new Map(notes.map((note) => {
    const index = freeAtSeconds.indexOf(Math.min(...freeAtSeconds))
    freeAtSeconds[index] = note.endSeconds
    return [note, index + 1]
  }))
}

/** Tracks take channels from `firstChannel` on. Those left go to the lines of chords that bend; the rest share. */
export function planChannels(parts: Part[], firstChannel: number): ChannelPlan {
  const hasDrums = parts.some(({ isDrums }) => isDrums)
  const order = Array.from({ length: CHANNEL_COUNT }, (_, i) => (firstChannel + i) % CHANNEL_COUNT)
    .filter((channel, i) => channel !== DRUM_CHANNEL || (i === 0 && !hasDrums))
  let taken = 0
  const homes = parts.map(({ isDrums }) => (isDrums ? DRUM_CHANNEL : order[taken++ % order.length]))
  const channels = new Map(parts.flatMap(({ lines, setup }, part) => lines.map((line, i) => {
    const needsOwn = i > 0 && controlsWholeChannel(setup) && taken < order.length
    return [line, needsOwn ? order[taken++] : homes[part]] as const
  })))
  const members = planMembers(parts, hasDrums ? MPE_MEMBERS_BESIDE_DRUMS : MPE_MEMBER_COUNT)
  const channelOf = (line: Note[]): number => channels.get(line) ?? firstChannel
  return { hasDrums, channelOf, memberOf: (note) => members.get(note) ?? 0 }
}
