// A project as the files that other programs read. It runs in a worker.
import { WavEncoder } from '../../../formats/audio/wav-encoding.js'
import { encodeMidiScore } from '../../../formats/midi/write.js'
import type { WrittenPitch } from '../../../formats/musicxml/staff.js'
import { encodeMusicXml } from '../../../formats/musicxml/write.js'
import type { Project } from '../../../formats/project-model.js'
import type { HeardScore } from '../../../formats/project-score.js'
import { type Instruments, ProjectSound } from '../../../formats/project-sound.js'
import { encodeProject } from '../../../formats/project.js'
import { MIDI_PROFILES, type MidiProfileName } from '../../../midi/profiles.js'
import { zipOf } from '../../shared/zip.js'
import { fileNameOf } from '../wording.js'
import { tellProgress } from './reading.js'

/** The rate and the samples that `render` writes unless it is told otherwise. */
const RATE_HZ = 48000
const FORMAT = 'int24'

async function* wavParts(
  project: Project, instruments: Instruments, onProgress: (share: number) => void,
): AsyncGenerator<Uint8Array> {
  const sound = new ProjectSound(RATE_HZ)
  sound.setProject(project, instruments)
  const encoder = new WavEncoder({ sampleRateHz: RATE_HZ, channelCount: 2 }, FORMAT)
  const { frameCount } = sound
  let doneFrames = 0
  yield encoder.header(frameCount)
  for await (const block of sound.blocks()) {
    yield encoder.samples(block)
    onProgress((doneFrames += block[0].length) / frameCount)
  }
}

export async function exportMix(project: Project, instruments: Instruments): Promise<Blob> {
  const parts = []
  for await (const part of wavParts(project, instruments, tellProgress)) parts.push(part)
  return new Blob(parts as BlobPart[])
}

/** One WAV file for each track that is not muted and for the backing, all of one length, which add up to the mix. */
export function exportStems(project: Project, instruments: Instruments): Promise<Blob> {
  const { tracks, backing } = project
  const alone = (index: number): Project => ({
    ...project,
    tracks: tracks.map((track, other) => ({ ...track, isMuted: other !== index })),
    backing: backing && { ...backing, isMuted: index !== tracks.length },
  })
  const stems = [...tracks, ...(backing ? [backing] : [])]
    .map((part, index) => ({ name: part.name, index, isHeard: !part.isMuted }))
    .filter(({ isHeard }) => isHeard)
  return zipOf(stems.map(({ name, index }, done) => [
    `${index + 1} ${fileNameOf(name)}.wav`,
    wavParts(alone(index), instruments, (share) => tellProgress((done + share) / stems.length)),
  ]))
}

export function exportMidi(score: HeardScore, midiProfile: MidiProfileName): Blob {
  // Other receivers have their sounds chosen by hand, and a program change would undo that.
  const programs = MIDI_PROFILES[midiProfile].program === null ? [] : score.tracks.map(({ program }) => program)
  return new Blob([encodeMidiScore(score, { name: score.name, midiProfile, programs })])
}

export function exportMusicXml(score: HeardScore, writtenPitch: WrittenPitch): Blob {
  const programs = score.tracks.map(({ program }) => program)
  return new Blob([encodeMusicXml(score, { title: score.name, writtenPitch, programs })])
}

export async function exportProject(project: Project): Promise<Blob> {
  return new Blob([(await encodeProject(project)) as BlobPart])
}
