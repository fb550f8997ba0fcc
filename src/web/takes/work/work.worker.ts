// The worker for whatever takes longer than a screen refresh: decoding, analysis and export.
import { findPulse } from '../../../score/pulse.js'
import { answerCalls } from './calls.js'
import { exportMidi, exportMix, exportMusicXml, exportProject, exportStems } from './exports.js'
import { demoFile, hearSinging, readBacking, readFile } from './reading.js'

const jobs = {
  demoFile, readFile, readBacking, hearSinging, findPulse,
  exportMix, exportStems, exportMidi, exportMusicXml, exportProject,
}
export type Work = typeof jobs

answerCalls(jobs)
