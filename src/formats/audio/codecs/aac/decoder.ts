// AAC in its low complexity profile (ISO/IEC 14496-3). Of HE-AAC it decodes the core: the lower half of the spectrum.
import { BitReader } from '../../bit-reader.js'
import { type PacketDecoder, ensure } from '../../packets.js'
import { checkLayout, unsupported } from '../../stream.js'
import { type BandLayout, LONG_LINES, bandsAt } from './bands.js'
import { AacChannel, INTENSITY, NOISE } from './channel.js'
import { FilterBank } from './filter-bank.js'
import { applyShaping } from './noise-shaping.js'
import { type Windowing, forEachRun, readWindowing } from './windowing.js'

const RATES_HZ = [96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350]
const CHANNEL_COUNTS = [0, 1, 2, 3, 4, 5, 6, 8]
const [LOW_COMPLEXITY, HIGH_EFFICIENCY, HIGH_EFFICIENCY_2] = [2, 5, 29]
const [SINGLE, PAIR, LOW_FREQUENCY, DATA, FILL, END] = [0, 1, 3, 4, 6, 7]

function readRateHz(bits: BitReader): number {
  const index = bits.read(4)
  return index === 15 ? bits.read(24) : (RATES_HZ[index] ?? 0)
}

/** Undoes mid-side and intensity coding, cell by cell. */
function restoreStereo(left: AacChannel, right: AacChannel, { cells }: Windowing, joint: boolean[]): void {
  const [a, b] = [left.spectrum, right.spectrum]
  cells.forEach((cell, index) => forEachRun(cell, (from, to) => {
    const book = right.books[index]
    if (book > NOISE) {
      const gain = (book === INTENSITY) === joint[index] ? -right.gains[index] : right.gains[index]
      for (let line = from; line < to; line++) b[line] = gain * a[line]
    } else if (joint[index] && book !== NOISE && left.books[index] !== NOISE) {
      for (let line = from; line < to; line++) {
        const side = b[line]
        b[line] = a[line] - side
        a[line] += side
      }
    }
  }))
}

function skipData(bits: BitReader): void {
  bits.skip(4)
  const aligned = bits.readFlag()
  const count = bits.read(8)
  const bytes = count === 255 ? count + bits.read(8) : count
  if (aligned) bits.alignToByte()
  bits.skip(8 * bytes)
}

function skipFill(bits: BitReader): void {
  const count = bits.read(4)
  bits.skip(8 * (count === 15 ? count + bits.read(8) - 1 : count))
}

export class AacDecoder implements PacketDecoder {
  readonly sampleRateHz: number
  readonly channelCount: number
  readonly packetFrames = LONG_LINES
  private readonly layout: BandLayout
  private readonly channels: AacChannel[]
  private readonly filterBanks: FilterBank[]

  /** @param configuration The standard's AudioSpecificConfig. */
  constructor(configuration: Uint8Array) {
    const bits = new BitReader(configuration)
    let profile = bits.read(5)
    this.sampleRateHz = readRateHz(bits)
    this.channelCount = CHANNEL_COUNTS[bits.read(4)]
    if (profile === HIGH_EFFICIENCY || profile === HIGH_EFFICIENCY_2) {
      readRateHz(bits)
      profile = bits.read(5)
    }
    const shortFrames = bits.readFlag()
    if (profile !== LOW_COMPLEXITY || shortFrames) throw unsupported('an unusual kind of AAC')
    if (!this.channelCount) throw unsupported('AAC with an unusual layout of channels')
    checkLayout(this)
    this.layout = bandsAt(this.sampleRateHz)
    this.channels = Array.from({ length: this.channelCount }, (_, index) => new AacChannel(this.layout, index + 1))
    this.filterBanks = this.channels.map(() => new FilterBank())
  }

  decode(packet: Uint8Array): Float32Array[] {
    const bits = new BitReader(packet)
    const windowings: Windowing[] = []
    for (let element; (element = bits.read(3)) !== END; ) {
      if (element === DATA) skipData(bits)
      else if (element === FILL) skipFill(bits)
      else windowings.push(...this.readChannels(bits, element, this.channels.slice(windowings.length)))
    }
    ensure(windowings.length === this.channelCount)
    return this.channels.map(({ spectrum, shaping }, index) => {
      for (const filter of shaping) applyShaping(spectrum, filter)
      return this.filterBanks[index].process(spectrum, windowings[index])
    })
  }

  private readChannels(bits: BitReader, element: number, [first, second]: AacChannel[]): Windowing[] {
    ensure(element === PAIR ? second : first && (element === SINGLE || element === LOW_FREQUENCY))
    bits.skip(4)
    if (element !== PAIR) return [first.read(bits)]
    if (!bits.readFlag()) return [first.read(bits), second.read(bits)]
    const shared = readWindowing(bits, this.layout)
    // 0 for no cell, 1 for a flag on each, 2 for all.
    const mode = bits.read(2)
    const joint = shared.cells.map(() => (mode === 1 ? bits.readFlag() : mode === 2))
    const windowings = [first.read(bits, shared), second.read(bits, shared)]
    restoreStereo(first, second, shared, joint)
    return windowings
  }
}
