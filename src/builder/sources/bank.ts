import { readFile, stat } from 'node:fs/promises'
import {
  type BasicPreset,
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
import type { Listing, Recording, Take } from './recording.js'

/** The SoundFont specification's number for the bank of drum kits. */
const DRUM_BANK = 128
const PROGRAMS_NAMED = 12

/** A recipe often takes several programs from one bank. */
let latest: { identity: string; bank: BasicSoundBank } | undefined

async function openBank(path: string): Promise<BasicSoundBank> {
  const identity = `${path} ${(await stat(path)).mtimeMs}`
  if (latest?.identity === identity) return latest.bank
  // Until then, an SF3's samples decode to silence.
  await BasicSoundBank.isSF3DecoderReady
  try {
    const bytes = await readFile(path)
    const whole = bytes.byteLength === bytes.buffer.byteLength
    latest = { identity, bank: SoundBankLoader.fromArrayBuffer(whole ? bytes.buffer : new Uint8Array(bytes).buffer) }
  } catch (error) {
    throw new UserError(`${path} is a damaged SoundFont (${messageOf(error)}). Copy or download it again.`)
  }
  return latest.bank
}

const bankOf = (preset: BasicPreset): number => (preset.isGMGSDrum ? DRUM_BANK : preset.bankMSB)

/** Every program of a SoundFont, as the flags that choose it and its name. */
export async function listPrograms(path: string): Promise<string[]> {
  return (await openBank(path)).presets
    .toSorted((a, b) => bankOf(a) - bankOf(b) || a.program - b.program)
    .map((preset) => `--bank ${bankOf(preset)} --program ${preset.program}: ${preset.name}`)
}

function choosePreset({ presets }: BasicSoundBank, path: string, { program, bank }: Source): BasicPreset {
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
  throw new UsageError(`${path} ${problem}. ${advice}: ${names.join(', ')}${end}`)
}

/** The samples of one program of an SF2 or SF3. */
export async function listBank(path: string, source: Source): Promise<Listing> {
  const recordings = new Map<BasicSample, Recording>()
  const names = new Set<string>()
  for (const presetZone of choosePreset(await openBank(path), path, source).zones) {
    const { zones, globalZone } = presetZone.instrument
    for (const zone of zones) {
      const { sample } = zone
      const partner = partnerOf(sample)
      if (recordings.has(sample) || (partner && recordings.has(partner))) continue
      const value = (type: Parameters<BasicZone['getGenerator']>[0], usual: number): number =>
        zone.getGenerator(type, globalZone.getGenerator(type, usual))
      const ranges = [zone, globalZone, presetZone]
        .filter((candidate) => candidate.hasVelRange)
        .map(({ velRange }) => velRange)
      const velocity =
        (Math.max(0, ...ranges.map(({ min }) => min)) + Math.min(127, ...ranges.map(({ max }) => max))) / 254
      const rootKey = value(GeneratorTypes.overridingRootKey, -1)
      const loops = (value(GeneratorTypes.sampleModes, 0) & 1) === 1
      const region = { key: rootKey >= 0 ? rootKey : sample.originalKey, velocity, ...(!loops && { loop: null }) }
      const file = names.has(sample.name) ? `${sample.name} (${recordings.size + 1})` : sample.name
      names.add(file)
      recordings.set(sample, { file, regions: [region], audio: () => decode(sample) })
    }
  }
  return { recordings: [...recordings.values()], leftOut: [] }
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

function decode(sample: BasicSample): Take {
  const [own, other] = [sample, partnerOf(sample)].map(samplesOf)
  const samples = own.length > 0 && other.length === own.length ? mixToMono([own.slice(), other]) : own
  return { samples, sampleRateHz: sample.sampleRate, loop: { startFrame: sample.loopStart, endFrame: sample.loopEnd } }
}
