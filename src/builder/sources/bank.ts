// One program of an SF2 or SF3, read by the rules of the SoundFont 2.04 specification.
import {
  type BasicInstrumentZone,
  type BasicPreset,
  type BasicPresetZone,
  type BasicSample,
  BasicSoundBank,
  type BasicZone,
  GeneratorTypes,
  SampleTypes,
  SoundBankLoader,
} from 'spessasynth_core'
import { mixToMono } from '../../dsp/mono-mixer.js'
import { UsageError, UserError, messageOf } from '../../errors.js'
import type { Source } from '../recipe.js'
import { type LoopedSound, type Region, type Zone, regionsOf } from './recording.js'

export type Bank = BasicSoundBank

export interface BankSample {
  name: string
  regions: Region[]
  decode: () => LoopedSound
}

type GeneratorType = Parameters<BasicZone['getGenerator']>[0]

/** The SoundFont specification's number for the bank of drum kits. */
const DRUM_BANK = 128
const PROGRAMS_NAMED = 12
/** The unit of the generators that move a sample's ends coarsely. */
const COARSE_FRAMES = 32768

export async function parseBank(bytes: ArrayBuffer, name: string): Promise<Bank> {
  // Until then, an SF3's samples decode to silence.
  await BasicSoundBank.isSF3DecoderReady
  try {
    return SoundBankLoader.fromArrayBuffer(bytes)
  } catch (error) {
    throw new UserError(`${name} is a damaged SoundFont (${messageOf(error)}). Copy or download it again.`)
  }
}

const bankOf = (preset: BasicPreset): number => (preset.isGMGSDrum ? DRUM_BANK : preset.bankMSB)

/** Every program of a SoundFont, as the flags that choose it and its name. */
export function listPrograms({ presets }: Bank): string[] {
  return presets
    .toSorted((a, b) => bankOf(a) - bankOf(b) || a.program - b.program)
    .map((preset) => `--bank ${bankOf(preset)} --program ${preset.program}: ${preset.name}`)
}

function choosePreset({ presets }: Bank, bankName: string, { program, bank }: Source): BasicPreset {
  const matches = presets.filter(
    (preset) => (program ?? preset.program) === preset.program && (bank ?? bankOf(preset)) === bankOf(preset),
  )
  if (matches.length === 1 || (matches.length > 1 && program !== undefined)) {
    return matches.sort((a, b) => bankOf(a) - bankOf(b))[0]
  }
  // Variations in other banks repeat a number, so each number is named by the preset that it alone would choose.
  const names = presets
    .filter((preset) => !presets.some((other) => other.program === preset.program && bankOf(other) < bankOf(preset)))
    .slice(0, PROGRAMS_NAMED)
    .map((preset) => `${preset.program} ${preset.name}`)
  const end = presets.length > names.length ? ' and more, which --verbose lists.' : '.'
  const problem = matches.length > 0 ? `holds ${matches.length} programs` : 'has no such program or bank'
  const advice = `Choose one with --program or a recipe's "program"`
  throw new UsageError(`${bankName} ${problem}. ${advice}: ${names.join(', ')}${end}`)
}

/** The samples of the program that a recipe's source names. */
export function samplesOfProgram(bank: Bank, bankName: string, source: Source): BankSample[] {
  const preset = choosePreset(bank, bankName, source)
  const zones = new Map<BasicSample, Zone[]>()
  for (const presetZone of preset.zones) {
    for (const instrumentZone of presetZone.instrument.zones) {
      const { sample } = instrumentZone
      const zone = zoneOf(preset, presetZone, instrumentZone)
      if (zone && !zones.has(partnerOf(sample)!)) zones.set(sample, [...(zones.get(sample) ?? []), zone])
    }
  }
  const names = new Set<string>()
  return [...zones].map(([sample, own], index) => {
    const name = names.has(sample.name) ? `${sample.name} (${index + 1})` : sample.name
    names.add(name)
    return { name, regions: regionsOf(own), decode: () => decode(sample) }
  })
}

/** What a preset's zone and its instrument's zone say together. It is nothing if no key or velocity is in both. */
function zoneOf(preset: BasicPreset, presetZone: BasicPresetZone, zone: BasicInstrumentZone): Zone | undefined {
  // At each level a zone's own value takes the place of the global zone's.
  const levels: BasicZone[][] = [[zone, presetZone.instrument.globalZone], [presetZone, preset.globalZone]]
  const rangeOf = (kind: 'keyRange' | 'velRange'): [number, number] => {
    const ranges = levels.flatMap((level) => level.map((each) => each[kind]).find(({ min }) => min >= 0) ?? [])
    return [Math.max(0, ...ranges.map(({ min }) => min)), Math.min(127, ...ranges.map(({ max }) => max))]
  }
  const [[lowestKey, highestKey], [lowestVelocity, highestVelocity]] = [rangeOf('keyRange'), rangeOf('velRange')]
  if (lowestKey > highestKey || lowestVelocity > highestVelocity) return undefined

  // The generators that are read here count only at the instrument's level.
  const [[own, global]] = levels
  const value = (type: GeneratorType, usual = 0): number => own.getGenerator(type, global.getGenerator(type, usual))
  const frames = (fine: GeneratorType, coarse: GeneratorType): number => value(fine) + COARSE_FRAMES * value(coarse)
  const { sample } = zone
  const types = GeneratorTypes
  const rootKey = value(types.overridingRootKey, -1)
  const endShift = frames(types.endAddrOffset, types.endAddrsCoarseOffset)
  const loop = {
    startFrame: sample.loopStart + frames(types.startloopAddrsOffset, types.startloopAddrsCoarseOffset),
    endFrame: sample.loopEnd + frames(types.endloopAddrsOffset, types.endloopAddrsCoarseOffset),
  }
  return {
    key: (rootKey >= 0 ? rootKey : sample.originalKey) - value(types.coarseTune),
    lowestVelocity,
    highestVelocity,
    startFrame: Math.max(0, frames(types.startAddrsOffset, types.startAddrsCoarseOffset)),
    endFrame: endShift < 0 ? Math.max(0, samplesOf(sample).length + endShift) : undefined,
    // Modes 1 and 3 loop.
    loop: value(types.sampleModes) & 1 ? loop : null,
  }
}

/** The other side of a stereo pair. */
function partnerOf(sample: BasicSample): BasicSample | undefined {
  return sample.sampleType === SampleTypes.leftSample || sample.sampleType === SampleTypes.rightSample
    ? sample.linkedSample
    : undefined
}

/** A damaged sample comes back empty, and is left out like an empty file. */
function samplesOf(sample: BasicSample | undefined): Float32Array {
  try {
    return sample?.getAudioData() ?? new Float32Array()
  } catch {
    return new Float32Array()
  }
}

function decode(sample: BasicSample): LoopedSound {
  const [own, other] = [sample, partnerOf(sample)].map(samplesOf)
  const samples = own.length > 0 && other.length === own.length ? mixToMono([own.slice(), other]) : own
  return { samples, sampleRateHz: sample.sampleRate }
}
