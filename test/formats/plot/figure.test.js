import { decode } from 'fast-png'
import t from 'tap'
import { Axis } from '#src/formats/plot/axis.js'
import { Spectrogram, Trace, encodeFigure } from '#src/formats/plot/figure.js'

/** The first panel's top left corner and its width, in pixels. */
const [LEFT, TOP, WIDTH] = [72, 68, 1304]

function draw(panel, durationSeconds) {
  const { data, width } = decode(
    encodeFigure({ title: 'Prise été 声', panels: [{ label: 'y', height: 201, ...panel }], durationSeconds }),
  )
  const brightness = (x, y) => data.subarray(3 * (y * width + x)).slice(0, 3).reduce((sum, part) => sum + part, 0)
  /** How far up the panel its brightest pixel is, from 0 to 1, at a share of its width. */
  return (across) => {
    const column = Array.from(
      { length: 201 }, (_, row) => brightness(Math.round(LEFT + across * WIDTH), TOP + 200 - row),
    )
    const peak = Math.max(...column)
    return peak < 200 ? undefined : (column.indexOf(peak) + column.lastIndexOf(peak)) / 400
  }
}

const tone = (hz, length) => Float32Array.from({ length }, (_, n) => 0.1 * Math.sin((2 * Math.PI * hz * n) / 8000))
const near = (value, truth) => Math.abs(value - truth) < 0.011

t.test('a tone, a curve and a note are drawn where the axes say', async (t) => {
  const spectrogram = Spectrogram.of({ samples: tone(1000, 8000), sampleRateHz: 8000 })
  t.ok(Math.abs(spectrogram.peakDb + 20) < 0.2)
  t.ok(near(draw({ spectrogram, range: [0, 4000] })(0.55), 0.25))
  t.ok(near(draw({ spectrogram, range: [250, 4000], scale: 'log' })(0.55), 0.5))
  const curve = draw({ range: [0, 10], curves: [{ label: 'c', trace: Trace.of([0, 8, NaN, 3, 3], 1) }] })
  t.ok(near(curve(0.13), 0.416) && curve(0.52) === undefined && near(curve(0.9), 0.3))
  const roll = draw(
    { scale: 'keys', range: [50, 70], boxes: { label: 'n', items: [{ startSeconds: 1, endSeconds: 2, value: 65 }] } },
    4,
  )
  t.ok(near(roll(0.35), 0.75) && roll(0.55) === undefined)
})

t.test('a long take keeps its timing and its extremes in bounded memory', async (t) => {
  const trace = new Trace(), spectrogram = new Spectrogram(8000)
  for (let step = 0; step < 1e6; step++) trace.add(step / 1000, step === 700_001 ? 9 : 1)
  t.ok(trace.length <= 8192 && Math.abs(trace.timesSeconds[trace.highs.indexOf(9)] - 700) < 0.3)
  const [low, high] = [tone(500, 8000), tone(2000, 8000)]
  for (let second = 0; second < 600; second++) spectrogram.add(second < 400 ? low : high)
  t.ok(spectrogram.columns.length <= 2800)
  t.same([399, 401].map((seconds) => Math.round(spectrogram.levelDb(seconds, 1990, 2010)) === -20), [false, true])
})

t.test('nothing to show still makes a picture', async (t) => {
  const empty = {
    curves: [{ label: 'c', trace: new Trace() }], boxes: { label: 'n', items: [] }, spectrogram: new Spectrogram(8000),
  }
  for (const scale of ['linear', 'log', 'keys']) t.equal(draw({ ...empty, scale })(0.53), undefined)
})

t.test('ticks are round numbers, note names or clock times', async (t) => {
  const texts = (ticks) => ticks.map(({ text }) => text).join(' ')
  t.equal(texts(new Axis(-0.05, 0.65, 0, 100).ticks(26)), '0 0.2 0.4 0.6')
  t.equal(texts(new Axis(40, 1000, 0, 300, 'log').ticks(26)), '50 100 200 500 1000')
  t.equal(texts(new Axis(58.5, 61.5, 0, 300, 'keys').ticks(14)), 'B3 C4 C#4')
  t.equal(texts(new Axis(0, 130, 0, 400).clockTicks(70)), '0:00 0:30 1:00 1:30 2:00')
})
