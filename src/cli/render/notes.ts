import { keyToHz } from '../../dsp/units.js'
import { performanceOfFile } from '../../engine/file-performance.js'
import type { Performance } from '../../engine/offline-engine.js'
import { ScoreRenderer, hasDrums } from '../../engine/score-renderer.js'
import { LARGEST_MIDI_BYTES, readMidiFile } from '../../formats/midi/read.js'
import { SungRange } from '../../instrument/range.js'
import { loadDrumSounds } from '../../node/files/drum-sounds.js'
import { MOST_LINES } from '../../player/line-note.js'
import type { Track } from '../../score/score.js'
import { octaveAdvice } from '../../stage/octave-adviser.js'
import type { FileJob } from '../batch.js'
import { type PlacedChart, tonalityOf } from './chart.js'
import { type RenderOptions, USUAL_RATE_HZ } from './options.js'
import { writeBlocks } from './write-blocks.js'

/** Long enough that writing a block costs little beside playing it. */
const BLOCK_SAMPLES = 65536

function* blocksOf(renderer: ScoreRenderer, length: number): Generator<Float32Array[]> {
  for (let from = 0; from < length; from += BLOCK_SAMPLES) {
    const count = Math.min(BLOCK_SAMPLES, length - from)
    const channels = Array.from({ length: renderer.channelCount }, () => new Float32Array(count))
    renderer.read(channels[0], channels.at(1))
    yield channels
  }
}

/** A line that names the `--octave` which would fit, when many of the notes are beyond the instrument's range. */
function adviceOn(tracks: readonly Track[], sound: Performance): string | undefined {
  const { settings: { octave }, lineup, transposeSemitones = 0 } = sound
  const range = new SungRange()
  for (const { key } of tracks.flatMap(({ notes, isDrums }) => (isDrums ? [] : notes))) {
    range.add({ pitchHz: keyToHz(key + transposeSemitones) })
  }
  return octave === 'auto' ? undefined : octaveAdvice(range, lineup.lead, octave ?? 0, 'music')?.terminalText
}

export async function renderMidiFile(
  { file, output, tell, warn }: FileJob, sound: Performance, { track, rate = USUAL_RATE_HZ, format }: RenderOptions,
  chart?: PlacedChart,
): Promise<void> {
  const score = readMidiFile(await file.bytes(LARGEST_MIDI_BYTES), file.name)
  const tonalityAt = chart && tonalityOf(chart, sound.settings, score)
  const performance = performanceOfFile(score, { ...sound, tonalityAt }, file.name, track)
  const drums = hasDrums(performance.track) ? await loadDrumSounds() : undefined
  const renderer = new ScoreRenderer(rate, [{ ...performance, drums }])
  if (renderer.crowdedCount > 0) {
    warn(`over ${MOST_LINES} notes sound at once, so ${renderer.crowdedCount} gave way. --track plays one track.`)
  }
  const blocks = blocksOf(renderer, Math.round(Math.max(score.seconds, renderer.seconds) * rate))
  await writeBlocks(output, { sampleRateHz: rate, channelCount: renderer.channelCount, format }, blocks)
  const { key, scale, chord, harmony } = sound.settings
  if (harmony === null && (chart ?? key ?? scale ?? chord) !== null) {
    warn("a MIDI file's notes are played as written. A key, a chord or a chart only guides --harmony.")
  }
  const advice = adviceOn([performance.track].flat(), sound)
  if (advice !== undefined) tell(advice)
}
