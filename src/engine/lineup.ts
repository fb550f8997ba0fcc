import { harmonyOf, itemsOf } from '../player/harmony.js'
import type { Settings } from './settings.js'

/** The instruments that some settings call for: their names, the instruments themselves, or an engine's numbers. */
export interface Lineup<Member> {
  lead: Member
  /** A section's voices beyond these play the last of them or, if there are none, the lead's instrument. */
  section: Member[]
  morphTo: Member | null
}

export function lineupOf({ instrument, section, morphTo }: Settings): Lineup<string> {
  return { lead: instrument, section: itemsOf(section), morphTo }
}

export function soloOf<Member>(lead: Member): Lineup<Member> {
  return { lead, section: [], morphTo: null }
}

/** Each different member, the lead first. */
export function membersOf<Member>({ lead, section, morphTo }: Lineup<Member>): Member[] {
  return [...new Set([lead, ...section, ...(morphTo === null ? [] : [morphTo])])]
}

/** Calls `convert` once for each different member. */
export function mapLineup<From, To>(lineup: Lineup<From>, convert: (member: From) => To): Lineup<To> {
  const converted = new Map(membersOf(lineup).map((member) => [member, convert(member)]))
  const of = (member: From): To => converted.get(member) as To
  const { lead, section, morphTo } = lineup
  return { lead: of(lead), section: section.map(of), morphTo: morphTo === null ? null : of(morphTo) }
}

export async function loadLineup<Member>(
  settings: Settings, load: (name: string) => Promise<Member>,
): Promise<Lineup<Member>> {
  const lineup = lineupOf(settings)
  const loaded = new Map<string, Member>()
  for (const name of membersOf(lineup)) loaded.set(name, await load(name))
  return mapLineup(lineup, (name) => loaded.get(name) as Member)
}

/** How many voices play beside the lead. */
export function sectionVoicesOf({ harmony, section }: Settings): number {
  return harmonyOf(harmony, itemsOf(section).length, 0, 0).voiceCount
}

/** One voice is mono, and a section has places in stereo. */
export function channelCountOf(settings: Settings): 1 | 2 {
  return sectionVoicesOf(settings) > 0 ? 2 : 1
}
