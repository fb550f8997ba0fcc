import { mean, median, quantile } from '../dsp/math.js'
import type { Sound } from '../dsp/sound.js'
import { SILENCE_DB } from '../dsp/units.js'
import { UserError } from '../errors.js'
import { NOMINAL_HOP_SECONDS, hopsIn } from './constants.js'
import type { VoiceFrame } from './frame.js'
import { FrameReader } from './frame-reader.js'
import { LEAST_RANGE_DB, type SingerProfile } from './profile.js'
import { voiceSettings } from './settings.js'
import { voiceSetup } from './setup.js'

export { type SingerProfile, singerProfileSchema } from './profile.js'

type Moment = Pick<VoiceFrame, 'promptPitchHz' | 'energyDb' | 'f1Hz' | 'f2Hz'>

const LEAST_SINGING_SECONDS = 1
/** The start and end of a note, and the breath and echo around it, are neither singing nor the room. */
const NOTE_EDGE_HOPS = hopsIn(0.05)
const REST_EDGE_HOPS = hopsIn(0.15)
/** Each extreme leaves this share of the singing beyond it, so that a slip does not set it. */
const LEVEL_TAIL = 0.08
const PITCH_TAIL = 0.02
const VOWEL_TAIL = 0.06
/**
 * The noise floor always leaves soft singing this much room, and is taken to lie this far down when there was no
 * rest.
 */
const LEAST_CLEARANCE_DB = 10
const UNHEARD_CLEARANCE_DB = 30
/** "ee" has at least this many times the second formant of "oo", and "ah" the first. */
const DISTINCT_RATIO = 1.35

/** The moments for which `holds` is true throughout `edgeHops` on either side. */
function interior(moments: Moment[], edgeHops: number, holds: (moment: Moment) => boolean): Moment[] {
  const kept: Moment[] = []
  let run = 0
  for (const [index, moment] of moments.entries()) {
    run = holds(moment) ? run + 1 : 0
    if (run > 2 * edgeHops) kept.push(moments[index - edgeHops])
  }
  return kept
}

/** The mean formants of the singing that scores highest. */
function corner(sung: Moment[], score: (moment: Moment) => number): { f1Hz: number; f2Hz: number } {
  const least = quantile(sung.map(score), 1 - VOWEL_TAIL)
  const best = sung.filter((moment) => score(moment) >= least)
  return { f1Hz: Math.round(mean(best.map(({ f1Hz }) => f1Hz))), f2Hz: Math.round(mean(best.map(({ f2Hz }) => f2Hz))) }
}

function vowelCorners(sung: Moment[]): Pick<SingerProfile, 'vowels'> {
  const i = corner(sung, ({ f1Hz, f2Hz }) => f2Hz - f1Hz)
  const a = corner(sung, ({ f1Hz }) => f1Hz)
  const u = corner(sung, ({ f1Hz, f2Hz }) => -2 * f1Hz - f2Hz)
  return i.f2Hz > DISTINCT_RATIO * u.f2Hz && a.f1Hz > DISTINCT_RATIO * u.f1Hz ? { vowels: { i, a, u } } : {}
}

/**
 * Profiles a singer from a take that holds, in any order, a rest, soft and loud notes, their range and their
 * vowels.
 */
export function calibrate({ samples, sampleRateHz }: Sound): SingerProfile {
  const moments: Moment[] = []
  const reader = new FrameReader(sampleRateHz, voiceSetup(voiceSettings.parse({})))
  reader.read(samples, ({ promptPitchHz, energyDb, f1Hz, f2Hz }) => {
    moments.push({ promptPitchHz, energyDb, f1Hz, f2Hz })
  })
  const sung = interior(moments, NOTE_EDGE_HOPS, ({ promptPitchHz }) => promptPitchHz > 0)
  if (sung.length * NOMINAL_HOP_SECONDS < LEAST_SINGING_SECONDS) {
    throw new UserError('too little singing was heard: check the microphone, and hold a few notes for a second each')
  }
  const levelsDb = sung.map(({ energyDb }) => energyDb)
  const pitchesHz = sung.map(({ promptPitchHz }) => promptPitchHz)
  const loudDb = Math.min(0, Math.round(quantile(levelsDb, 1 - LEVEL_TAIL)))
  const softDb = Math.min(loudDb - LEAST_RANGE_DB, Math.round(quantile(levelsDb, LEVEL_TAIL)))
  const rests = interior(moments, REST_EDGE_HOPS, ({ promptPitchHz }) => promptPitchHz === 0)
  const restsDb = rests.map(({ energyDb }) => energyDb)
  const restDb = rests.length > 0 ? Math.round(median(restsDb)) : softDb - UNHEARD_CLEARANCE_DB
  return {
    formatVersion: 1,
    noiseFloorDb: Math.max(SILENCE_DB, Math.min(restDb, softDb - LEAST_CLEARANCE_DB)),
    softDb,
    loudDb,
    lowestHz: Math.round(quantile(pitchesHz, PITCH_TAIL)),
    highestHz: Math.round(quantile(pitchesHz, 1 - PITCH_TAIL)),
    ...vowelCorners(sung),
  }
}
