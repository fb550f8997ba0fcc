// What an SFZ's regions mean for an instrument: which of them a key going down plays, and what each says of its sample.
import { UsageError } from '../../errors.js'
import { findName, shellWord } from '../../formats/suggest.js'
import { noteName } from '../../music/scale.js'
import { keyOfNoteName } from './names.js'
import type { Zone } from './recording.js'
import type { Opcodes } from './sfz-parser.js'

/** In place of an articulation's name, this takes every one. */
const ALL = 'all'
/** The modulation wheel, breath and expression: layers that these choose or fade are dynamics. */
const DYNAMICS_CONTROLLERS = [1, 2, 11]

function numberOf(opcodes: Opcodes, ...names: string[]): number | undefined {
  return names.map((name) => parseFloat(opcodes.get(name) ?? '')).find(Number.isFinite)
}

const keyOf = (text = ''): number | undefined => (/^-?\d+$/.test(text) ? Number(text) : keyOfNoteName(text))

/** The paths that a region's sample may have from the SFZ's folder, the likeliest first. */
export function samplePaths(opcodes: Opcodes): string[] {
  const [prefix, folder, sample] = ['prefix_sfz_path', 'default_path', 'sample'].map((name) => opcodes.get(name) ?? '')
  const paths = [prefix + folder + sample, folder + sample, `${prefix}/${folder}/${sample}`, sample]
  // A leading slash is usually meant from the SFZ's folder, and only rarely from the disk's root.
  return [...new Set(paths.flatMap((path) => [path.replace(/^[\\/]+/, ''), path]))]
}

/** Why a region is not what a key going down plays, if it is not. */
export function whyUnplayed(opcodes: Opcodes): string | undefined {
  const trigger = opcodes.get('trigger')?.toLowerCase() ?? 'attack'
  if (opcodes.get('sample')!.startsWith('*')) return 'it is a generator, not a recording'
  if (trigger !== 'attack' && trigger !== 'first') return `the SFZ plays it only on ${trigger}`
  if (opcodes.has('sw_previous')) return 'the SFZ plays it only on legato'
  if ((numberOf(opcodes, 'end') ?? 1) <= 0) return 'the SFZ silences it'
  if ((keyOf(opcodes.get('hikey')) ?? 0) < 0) return 'no key of the SFZ plays it'
  return opcodes.get('direction') === 'reverse' ? 'the SFZ plays it backwards' : undefined
}

export function zoneOf(opcodes: Opcodes): Zone {
  const number = (...names: string[]): number | undefined => numberOf(opcodes, ...names)
  const shift = 12 * (number('octave_offset') ?? 0) + (number('note_offset') ?? 0)
  // A sample that the map must tune up lies as far below its root.
  const tuning = (number('transpose') ?? 0) + (number('tune', 'pitch') ?? 0) / 100
  const root = keyOf(opcodes.get('pitch_keycenter'))
  const end = number('end') ?? 0
  const [loopStart = 0, loopEnd = 0] = [number('loop_start', 'loopstart'), number('loop_end', 'loopend')]
  const isUnlooped = ['no_loop', 'one_shot'].includes(opcodes.get('loop_mode') ?? opcodes.get('loopmode') ?? '')
  // An SFZ's ends name the last frame that is played.
  const loop = { startFrame: Math.round(loopStart), endFrame: Math.round(loopEnd) + 1 }
  return {
    key: root === undefined ? undefined : root + shift - tuning,
    ...velocitiesOf(opcodes),
    startFrame: Math.max(0, number('offset') ?? 0),
    endFrame: end > 0 ? end + 1 : undefined,
    loop: isUnlooped ? null : loopEnd > loopStart ? loop : undefined,
  }
}

/** The strengths at which a region is heard most: a cross-faded one, from the middle of each fade. */
function velocitiesOf(opcodes: Opcodes): Pick<Zone, 'lowestVelocity' | 'highestVelocity'> {
  const edges = (edge: string, fade: string, open: number): number[] =>
    ['vel', ...DYNAMICS_CONTROLLERS.map((controller) => `cc${controller}`)].flatMap((by) => {
      const [hard, from, to] = [edge, `${fade}_lo`, `${fade}_hi`].map((name) => numberOf(opcodes, name + by) ?? open)
      return [hard, (from + to) / 2]
    })
  return {
    lowestVelocity: Math.max(...edges('lo', 'xfin', 0)),
    highestVelocity: Math.min(...edges('hi', 'xfout', 127)),
  }
}

/** The lowest and highest of the keys that switch a region on, if it has any. */
function switchesOf(opcodes: Opcodes): [number, number] | undefined {
  const only = keyOf(opcodes.get('sw_last') ?? opcodes.get('sw_down'))
  const lowest = only ?? keyOf(opcodes.get('sw_lolast'))
  return lowest === undefined ? undefined : [lowest, only ?? keyOf(opcodes.get('sw_hilast')) ?? lowest]
}

/** A controller, other than those of dynamics, that has to be moved before a region plays. */
function controllerNeeded(opcodes: Opcodes): number | undefined {
  for (const [name, limit] of opcodes) {
    const [, edge, controller] = /^(lo|hi)cc(\d+)$/.exec(name) ?? []
    if (!edge || DYNAMICS_CONTROLLERS.includes(Number(controller))) continue
    const value = numberOf(opcodes, `set_cc${controller}`) ?? 127 * (numberOf(opcodes, `set_hdcc${controller}`) ?? 0)
    if (edge === 'lo' ? value < Number(limit) : value > Number(limit)) return Number(controller)
  }
  return undefined
}

export interface ArticulationChoice {
  /** Why a region is not part of what was chosen, if it is not. */
  whyOther: (opcodes: Opcodes) => string | undefined
  /** Names the articulation that was taken and the others, if there are several. */
  remark?: string
}

/**
 * Chooses among the ways of playing that keyswitches select: the one that is asked for, or else the SFZ's default.
 * @param regions Those that a key can play.
 */
export function chooseArticulation(regions: Opcodes[], sfzName: string, wanted?: string): ArticulationChoice {
  if (wanted?.toLowerCase() === ALL) return { whyOther: () => undefined }
  const names = new Map<number, string>()
  for (const region of regions) {
    const [key] = switchesOf(region) ?? []
    if (key !== undefined && !names.has(key)) names.set(key, region.get('sw_label') || noteName(key))
  }
  const isOn = (region: Opcodes, key = NaN): boolean => {
    const switches = switchesOf(region)
    return !switches || (key >= switches[0] && key <= switches[1])
  }
  const playing = (key?: number): Opcodes | undefined =>
    regions.find((region) => switchesOf(region) && isOn(region, key))
  const nameOf = (region: Opcodes): string => names.get(switchesOf(region)![0])!
  const choices = (except?: string): string =>
    [...new Set([...names.values(), ALL])].filter((name) => name !== except).map(shellWord).join(', ')

  const usual = regions.map((region) => keyOf(region.get('sw_default'))).findLast((key) => key !== undefined)
  let key = playing(usual) ? usual : [...names.keys()].at(0)
  if (wanted !== undefined) {
    const label = findName(wanted, [...names.values()])
    key = [...names].find(([, name]) => name === label)?.[0] ?? keyOf(wanted)
    if (!playing(key)) {
      const advice = names.size > 0 ? `Choose from ${choices()}.` : 'It has no keyswitches, so leave that out.'
      throw new UsageError(`${sfzName} has no articulation "${wanted}". ${advice}`)
    }
  }
  // A map that another includes may lack the controllers' starting values, and then no region would be left.
  const heedsControllers = regions.some((region) => isOn(region, key) && controllerNeeded(region) === undefined)
  const taken = names.size > 1 && nameOf(playing(key)!)
  return {
    whyOther(region) {
      if (!isOn(region, key)) return `it belongs to the articulation ${shellWord(nameOf(region))}`
      const controller = heedsControllers ? controllerNeeded(region) : undefined
      return controller === undefined ? undefined : `it needs controller ${controller} (--articulation all takes it)`
    },
    remark: taken ? `Taking the articulation ${shellWord(taken)}. --articulation can be ${choices(taken)}.` : undefined,
  }
}
