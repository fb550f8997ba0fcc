// Voice frames as CSV. Numbers are written straight into bytes, since making strings would cost more than the analysis.
import type { VoiceFrame } from './frame.js'

/** The names and the decimal places, in the order that `readRow` fills them. */
const COLUMNS = {
  time: 5, known_at: 5, pitch_hz: 2, energy_db: 1, f1_hz: 0, f2_hz: 0,
  attack_unvoiceness: 2, breathiness: 2, roughness: 2,
  excitation_gain_db: 1, excitation_slope: 6, excitation_depth_db: 1, onset: 0,
}
const DECIMALS = Int32Array.from(Object.values(COLUMNS))
const SCALES = DECIMALS.map((decimals) => 10 ** decimals)
/** A sign, ten digits, a point, the decimals and a comma, for each column. */
const LONGEST_ROW_BYTES = 20 * DECIMALS.length
const [ZERO, MINUS, POINT, COMMA, NEWLINE] = Array.from('0-.,\n', (character) => character.charCodeAt(0))

function readRow(frame: VoiceFrame, row: Float64Array): void {
  row[0] = frame.timeSeconds
  row[1] = frame.knownAtSeconds
  row[2] = frame.pitchHz
  row[3] = frame.energyDb
  row[4] = frame.f1Hz
  row[5] = frame.f2Hz
  row[6] = frame.attackUnvoiceness
  row[7] = frame.breathiness
  row[8] = frame.roughness
  row[9] = frame.excitationGainDb
  row[10] = frame.excitationSlope
  row[11] = frame.excitationDepthDb
  row[12] = frame.onset ? 1 : 0
}

/** Gathers the header, and then a row for each frame, until they are taken. */
export class FrameTable {
  private bytes = new TextEncoder().encode(`${Object.keys(COLUMNS).join(',')}\n`)
  private used = this.bytes.length
  private readonly row = new Float64Array(DECIMALS.length)

  get byteLength(): number {
    return this.used
  }

  add(frame: VoiceFrame): void {
    if (this.used + LONGEST_ROW_BYTES > this.bytes.length) this.grow()
    readRow(frame, this.row)
    for (let column = 0; column < DECIMALS.length; column++) this.writeCell(column)
    this.bytes[this.used - 1] = NEWLINE
  }

  /** What has gathered since the last time. It is valid until the next `add`. */
  take(): Uint8Array {
    const taken = this.bytes.subarray(0, this.used)
    this.used = 0
    return taken
  }

  private grow(): void {
    const bytes = new Uint8Array(2 * this.bytes.length + LONGEST_ROW_BYTES)
    bytes.set(this.bytes)
    this.bytes = bytes
  }

  private writeCell(column: number): void {
    const value = this.row[column]
    const scale = SCALES[column]
    const units = Math.floor(Math.abs(value) * scale + 0.5)
    const whole = (units / scale) | 0
    if (value < 0 && units > 0) this.bytes[this.used++] = MINUS
    let digits = 1
    for (let power = 10; power <= whole; power *= 10) digits++
    this.writeDigits(whole, digits)
    if (scale > 1) {
      this.bytes[this.used++] = POINT
      this.writeDigits((units - whole * scale) | 0, DECIMALS[column])
    }
    this.bytes[this.used++] = COMMA
  }

  private writeDigits(value: number, count: number): void {
    const { bytes, used } = this
    for (let at = used + count - 1, rest = value; at >= used; at--) {
      const tens = (rest / 10) | 0
      bytes[at] = ZERO + rest - 10 * tens
      rest = tens
    }
    this.used = used + count
  }
}
