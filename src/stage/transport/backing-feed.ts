import { Resampler } from '../../dsp/resample.js'
import { messageOf } from '../../errors.js'
import type { AudioSource } from '../../formats/audio/decode.js'
import type { AudioLine } from '../audio-line.js'

/** The audio thread has this much in hand, so that a slow disk or a busy page makes no gap. */
const AHEAD_SECONDS = 3
/** A small piece takes the audio thread no time to receive. */
const PIECE_SAMPLES = 16384

export type OpenBacking = () => Promise<AudioSource>

/** One pass through the recording. */
interface Pass {
  resamplers: Resampler[] | undefined
  sentSamples: number
  /** Opened when the head is running out. */
  source?: AudioSource
  blocks?: AsyncIterator<Float32Array[]>
  isBusy: boolean
  isOver: boolean
}

/** Reads a backing track as it is needed, however long it is, and sends it ahead to the audio thread. */
export class BackingFeed {
  private pass: Pass | undefined

  /** Reads the first seconds now, so that a bad file is refused before the show and every start is prompt. */
  static async open(open: OpenBacking, line: AudioLine, notify: (text: string) => void): Promise<BackingFeed> {
    const source = await open()
    const head: Float32Array[][] = []
    try {
      let frameCount = 0
      for await (const block of source.blocks()) {
        head.push(block)
        if ((frameCount += block[0].length) > AHEAD_SECONDS * source.sampleRateHz) break
      }
    } finally {
      await source.close()
    }
    return new BackingFeed(source.name, source.sampleRateHz, head, open, line, notify)
  }

  private constructor(
    readonly name: string,
    private readonly sampleRateHz: number,
    private readonly head: Float32Array[][],
    private readonly open: OpenBacking,
    private readonly line: AudioLine,
    private readonly notify: (text: string) => void,
  ) {}

  /** Begins again from the top. */
  rewind(): void {
    this.close()
    const toRateHz = this.line.sampleRateHz
    if (toRateHz === undefined) return
    const resamplers =
      toRateHz === this.sampleRateHz ? undefined : [0, 1].map(() => new Resampler(this.sampleRateHz, toRateHz))
    const pass = (this.pass = { resamplers, sentSamples: 0, isBusy: false, isOver: false })
    for (const block of this.head) this.add(pass, block, 0)
  }

  /** Call it often, with how far into the backing the audio thread is. */
  keepAhead(playedSeconds: number): void {
    const { pass, line } = this
    if (!pass || pass.isBusy || pass.isOver || line.sampleRateHz === undefined) return
    pass.isBusy = true
    this.read(pass, playedSeconds * line.sampleRateHz, AHEAD_SECONDS * line.sampleRateHz)
      .catch((error: unknown) => {
        if (!pass.isOver) this.notify(`The backing has stopped. ${messageOf(error)}`)
        pass.isOver = true
      })
      .finally(() => this.rest(pass))
  }

  close(): void {
    const { pass } = this
    if (!pass) return
    this.pass = undefined
    pass.isOver = true
    if (!pass.isBusy) this.rest(pass)
  }

  private rest(pass: Pass): void {
    pass.isBusy = false
    if (!pass.isOver) return
    pass.source?.close().catch(() => {})
    pass.source = undefined
  }

  private async read(pass: Pass, playedSamples: number, aheadSamples: number): Promise<void> {
    while (!pass.isOver && pass.sentSamples < playedSamples + aheadSamples) {
      if (!pass.blocks) {
        pass.source = await this.open()
        pass.blocks = pass.source.blocks()[Symbol.asyncIterator]()
        for (let skipped = 0; skipped < this.head.length; skipped++) await pass.blocks.next()
      }
      const next = await pass.blocks.next()
      if (pass.isOver) return
      pass.isOver = next.done === true
      if (!next.done) this.add(pass, next.value, playedSamples)
      else if (pass.resamplers) this.send(pass, pass.resamplers.map((resampler) => resampler.finish()), playedSamples)
    }
  }

  /** A mono recording goes to both sides, and of more channels the first two are played. */
  private add(pass: Pass, [left, right = left]: Float32Array[], playedSamples: number): void {
    const sides = [left, right].map((side, index) => pass.resamplers?.[index].process(side) ?? side)
    this.send(pass, sides, playedSamples)
  }

  private send(pass: Pass, sides: Float32Array[], playedSamples: number): void {
    for (let from = 0; from < sides[0].length; from += PIECE_SAMPLES) {
      const [left, right] = sides.map((side) => side.slice(from, from + PIECE_SAMPLES))
      const firstSample = pass.sentSamples
      pass.sentSamples += left.length
      if (pass.sentSamples > playedSamples) this.line.send({ kind: 'backing', firstSample, left, right })
    }
  }
}
