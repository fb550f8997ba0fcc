import * as z from 'zod'
import { DEFAULT_LSF_ORDER } from '../envelope/lsf-interpolator.js'

const amount = (description: string): z.ZodDefault<z.ZodNumber> =>
  z.number().min(0).max(1).default(0.5).meta({ flag: '--amount <x>', description })

export const blendSettings = z.object({
  amount: amount("0 is the backing's timbre, 1 the lead's"),
  lsfOrder: z.number().int().min(4).max(32).default(DEFAULT_LSF_ORDER)
    .meta({ flag: '--order <n>', description: 'the LPC order, even; a high one crossfades distant formants' }),
  fadeMs: z.number().min(1).max(1000).default(40)
    .meta({ flag: '--fade <ms>', description: 'the crossfade to the untouched backing around consonants' }),
  fadeCurve: z.number().min(0.25).max(4).default(1)
    .meta({ flag: '--fade-curve <exponent>', description: "its shape: 1 is straight, more favours the backing" }),
})
export type BlendSettings = z.infer<typeof blendSettings>

export const soundMorphSettings = z.object({
  amount: amount('0 is the first sound, 1 the second'),
  steps: z.number().int().min(2).max(32).nullable().default(null)
    .meta({ flag: '--steps <n>', description: 'this many morphs in a row, from the first sound to the second' }),
  method: z.enum(['spectrogram', 'flow', 'lsf']).default('spectrogram')
    .meta({ flag: '--method <name>', description: 'spectrogram crossfades the formants, and the others slide them' }),
  alignment: z.enum(['timbre', 'pitch', 'rhythm', 'none']).default('timbre')
    .meta({ flag: '--align <by>', description: 'match words, a melody or a beat in time; none stretches evenly' }),
})
export type Alignment = z.infer<typeof soundMorphSettings>['alignment']

export const flowSettings = z.object({
  estimate: z.enum(['direct', 'coarse-to-fine', 'graph']).default('graph')
    .meta({ flag: '--flow <estimate>', description: 'how flow is found; each follows larger moves than the last' }),
  envelope: z.enum(['peaks', 'cepstral']).default('peaks')
    .meta({ flag: '--envelope <kind>', description: 'the envelopes that flow moves' }),
  // Few keep each link short enough for the coarse-to-fine estimate to follow.
  neighbours: z.number().int().min(1).max(250).default(8)
    .meta({ flag: '--neighbours <k>', description: 'links from each frame of the corpus graph' }),
})
export type FlowSettings = z.infer<typeof flowSettings>

export const vowelSettings = z.object({
  edgeHz: z.number().min(1000).max(7000).nullable().default(null)
    .meta({ flag: '--edge <hz>', description: 'the top of the band that changes, or auto to suit the voices' }),
  seconds: z.number().min(0.1).max(180).default(3)
    .meta({ flag: '--seconds <n>', description: 'the length of the note that --hold makes' }),
})
