import type { Envelope } from '../../envelope/envelope.js'
import { CorpusGraph } from '../../envelope/flow/corpus-graph.js'
import { type FlowEstimator, FlowInterpolator } from '../../envelope/flow/flow-interpolator.js'
import { GraphFlow } from '../../envelope/flow/graph-flow.js'
import { DIRECT_LEVELS, PyramidFlow } from '../../envelope/flow/pyramid-flow.js'
import { LinearInterpolator } from '../../envelope/interpolator.js'
import { LsfInterpolator } from '../../envelope/lsf-interpolator.js'
import type { FlowSettings } from '../settings.js'
import type { Take } from '../take.js'
import { presenceOf } from './features.js'
import type { Method } from './frame-mixer.js'
import { type Smoothing, envelopeReader } from './smooth-spectrum.js'

/** Twenty seconds of frames. A longer corpus is thinned evenly. */
const MOST_NODES = 2000

export function spectrogramMethod(): Method {
  return { smoothing: 'mfcc', interpolator: new LinearInterpolator() }
}

export function lsfMethod(): Method {
  return { smoothing: 'peaks', interpolator: new LsfInterpolator() }
}

export function flowMethod(corpus: readonly Take[], settings: FlowSettings): Method {
  return { smoothing: settings.envelope, interpolator: new FlowInterpolator(flowEstimator(corpus, settings)) }
}

function flowEstimator(
  corpus: readonly Take[], { estimate, envelope, neighbours }: FlowSettings,
): FlowEstimator {
  if (estimate === 'graph') return new GraphFlow(new CorpusGraph(corpusEnvelopes(corpus, envelope), neighbours))
  return estimate === 'direct' ? new PyramidFlow(DIRECT_LEVELS) : new PyramidFlow()
}

/** Only pitched frames, where there are any: a path through a rest or a hiss would lose the formants on the way. */
function corpusEnvelopes(corpus: readonly Take[], envelope: Smoothing): Envelope[] {
  const frames = corpus.flatMap((take) => {
    const read = envelopeReader(take, envelope), isPitched = take.voiced.includes(1)
    const isUseful = (frame: number): boolean =>
      isPitched ? take.voiced[frame] === 1 : presenceOf(take.levelDb[frame], take.loudDb) > 0
    return [...take.voiced.keys()].filter(isUseful).map((frame) => ({ read, frame }))
  })
  const count = Math.min(MOST_NODES, frames.length)
  return Array.from({ length: count }, (_, node) => {
    const { read, frame } = frames[Math.floor((node * frames.length) / count)]
    return read(frame).slice()
  })
}
