import t from 'tap'
import { ENVELOPE_STEP_HZ, createEnvelope, levelAt } from '#src/envelope/envelope.js'
import { CorpusGraph } from '#src/envelope/flow/corpus-graph.js'
import { FlowInterpolator } from '#src/envelope/flow/flow-interpolator.js'
import { GraphFlow } from '#src/envelope/flow/graph-flow.js'
import { DIRECT_LEVELS, PyramidFlow } from '#src/envelope/flow/pyramid-flow.js'
import { LinearInterpolator } from '#src/envelope/interpolator.js'
import { LsfInterpolator } from '#src/envelope/lsf-interpolator.js'
import { over, under } from '#test/takes.js'
import { shapeGapDb, tractEnvelope } from '#test/tract.js'

const withF2 = (hz) => tractEnvelope([500, hz, 2600])
const corpus = Array.from({ length: 45 }, (_, i) => withF2(910 + 30 * i))
const stages = {
  direct: new PyramidFlow(DIRECT_LEVELS),
  pyramid: new PyramidFlow(),
  graph: new GraphFlow(new CorpusGraph(corpus, 8)),
}

function interpolate(interpolator, from, to, amount) {
  const result = createEnvelope()
  interpolator.process(from, to, amount, result)
  return result
}

/** How far the flow, the worse way, misses a move of the second formant. */
function missHz(estimator, fromHz, toHz) {
  const [forward, backward] = [createEnvelope(), createEnvelope()]
  estimator.estimate(withF2(fromHz), withF2(toHz).map((db) => db + 20), forward, backward)
  const missOf = (flow, startHz, endHz) => Math.abs(startHz + ENVELOPE_STEP_HZ * levelAt(flow, startHz) - endHz)
  return Math.max(missOf(forward, fromHz, toHz), missOf(backward, toHz, fromHz))
}

t.test('each stage of audio flow follows a move that the one before cannot', async (t) => {
  under(t, missHz(stages.direct, 1400, 1450), 15, 'direct, 50 Hz')
  over(t, missHz(stages.direct, 1300, 1600), 200, 'direct, 300 Hz')
  under(t, missHz(stages.pyramid, 1300, 1600), 30, 'coarse to fine, 300 Hz')
  over(t, missHz(stages.pyramid, 1000, 2000), 500, 'coarse to fine, 1000 Hz')
  under(t, missHz(stages.graph, 1000, 2000), 60, 'through the graph, 1000 Hz')
})

t.test('a corpus of another voice is passed by', async (t) => {
  const foreign = new GraphFlow(new CorpusGraph([tractEnvelope([900, 1000, 3300])], 8))
  t.equal(missHz(foreign, 1400, 1500), missHz(stages.pyramid, 1400, 1500))
})

t.test('a path takes small steps, and crosses between islands where they are nearest', async (t) => {
  const graph = new CorpusGraph([1000, 1910, 1020, 1900, 1010, 1920].map(withF2), 2)
  t.same(graph.path(0, 5), [0, 4, 2, 3, 1, 5])
  t.same(graph.path(3, 3), [3])
})

const interpolators = {
  linear: new LinearInterpolator(),
  lsf: new LsfInterpolator(),
  flow: new FlowInterpolator(stages.graph),
}
for (const [name, interpolator] of Object.entries(interpolators)) {
  t.test(`${name}: both ends are exact, and a gain changes no shape`, async (t) => {
    const from = withF2(1200), to = tractEnvelope([350, 1900, 2800])
    t.ok(interpolate(interpolator, from, to, 0).every((db, point) => Math.abs(db - from[point]) < 0.01))
    t.ok(interpolate(interpolator, from, to, 1).every((db, point) => Math.abs(db - to[point]) < 0.01))
    const [loud, soft] = [to, to.map((db) => db - 50)].map((end) => interpolate(interpolator, from, end, 0.4))
    under(t, shapeGapDb(loud, soft), 0.01, 'dB')
  })
}

t.test('halfway, lsf and flow give the tract halfway, and a crossfade does not', async (t) => {
  const gapDb = (name) =>
    shapeGapDb(
      interpolate(interpolators[name], withF2(1200), withF2(1800), 0.5).slice(0, 100), withF2(1500).slice(0, 100),
    )
  over(t, gapDb('linear'), 3, 'linear')
  under(t, gapDb('lsf'), 0.6, 'lsf')
  under(t, gapDb('flow'), 1.4, 'flow')
})
