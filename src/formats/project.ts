// A project as one file: a zip archive of project.json and a WAV file for each voice and the backing.
import { type Zippable, strToU8, unzipSync, zipSync } from 'fflate'
import { UserError } from '../errors.js'
import { decodeAudio } from './audio/decode.js'
import { FORMAT_VERSION, parseJson } from './json.js'
import { AudioGatherer, type StoredAudio } from './project-audio.js'
import { type Clip, LONGEST_SECONDS, type Project, type ProjectTrack, checkLimits, endOf } from './project-model.js'
import { projectSchema } from './project-schema.js'

/** Every track sung for the whole length, with a backing, comes to a little less. */
export const LARGEST_PROJECT_BYTES = 1.25 * 2 ** 30
const LARGEST_ENTRY_BYTES = 2 ** 28

const CONTENTS = 'project.json'
/** The earliest date that a zip can hold in every time zone. With it, one project always gives the same bytes. */
const NO_DATE = new Date(1980, 0, 2)

export async function encodeProject(project: Project): Promise<Uint8Array> {
  const audioFiles = new Map<string, StoredAudio>()
  const filed = ({ audio, ...rest }: Clip, file: string): object => {
    audioFiles.set(file, audio)
    return { ...rest, file }
  }
  const tracks = project.tracks.map(({ voice, ...track }, index) => ({
    ...track,
    voice: voice && {
      ...filed(voice, `voice-${index + 1}.wav`),
      // To the cent. JSON writes NaN as null.
      pitch: { ...voice.pitch, keys: Array.from(voice.pitch.keys, (key) => Math.round(100 * key) / 100) },
    },
  }))
  const backing = project.backing && filed(project.backing, 'backing.wav')
  const contents = { formatVersion: FORMAT_VERSION, ...project, seconds: undefined, tracks, backing }
  const files: Zippable = { [CONTENTS]: strToU8(JSON.stringify(contents)) }
  // Deflating audio takes seconds and saves little.
  for (const [path, { wav }] of audioFiles) files[path] = [new Uint8Array(await wav.arrayBuffer()), { level: 0 }]
  return zipSync(files, { mtime: NO_DATE })
}

/** The files of an archive, by their paths from the folder that holds project.json, as after zipping that folder. */
function openArchive(bytes: Uint8Array, name: string): (path: string) => Uint8Array {
  const unzip = (filter: (entry: { name: string; originalSize: number }) => boolean): Uint8Array | undefined => {
    try {
      return Object.values(unzipSync(bytes, { filter }))[0]
    } catch (cause) {
      throw new UserError(`${name} is damaged or cut short. Save or copy it again.`, { cause })
    }
  }
  const sizes = new Map<string, number>()
  unzip((entry) => !sizes.set(entry.name, entry.originalSize))
  const contents = [...sizes.keys()].find((path) => path.split('/').at(-1) === CONTENTS)
  if (contents === undefined) throw new UserError(`${name} is a zip archive, but no project: it has no ${CONTENTS}.`)
  return (path) => {
    const wanted = contents.slice(0, -CONTENTS.length) + path
    if ((sizes.get(wanted) ?? 0) > LARGEST_ENTRY_BYTES) {
      throw new UserError(`${name} holds a ${path} of over ${LARGEST_ENTRY_BYTES / 2 ** 20} MB, which no project does.`)
    }
    const file = unzip((entry) => entry.name === wanted)
    if (file === undefined) throw new UserError(`${name} lacks its ${path}. Save or copy it again.`)
    return file
  }
}

/** Decodes a recording for a project. One of more than two channels is mixed to one. */
export async function storeAudio(
  input: Uint8Array | Blob, name: string, onWarning?: (message: string) => void,
): Promise<StoredAudio> {
  const source = await decodeAudio(input, name, { onWarning })
  try {
    const { sampleRateHz, frameCount } = source
    const channelCount = source.channelCount === 2 ? 2 : 1
    const gatherer = new AudioGatherer({ sampleRateHz, channelCount, frameCount }, name, LONGEST_SECONDS)
    if (channelCount === 2) for await (const block of source.blocks()) gatherer.add(block)
    else for await (const block of source.monoBlocks()) gatherer.add([block])
    return gatherer.finish()
  } finally {
    await source.close()
  }
}

/** @param name The file's, to start error messages. */
export async function decodeProject(bytes: Uint8Array, name: string): Promise<Project> {
  const fileAt = openArchive(bytes, name)
  const { tracks: listed, backing, ...song } = parseJson(fileAt(CONTENTS), projectSchema, name)
  const tracks: ProjectTrack[] = listed.map((track) => ({ ...track, voice: undefined }))
  checkLimits({ ...song, seconds: 0, tracks }, name)
  const withAudio = async <Part extends { file: string }>(
    { file, ...rest }: Part,
  ): Promise<Omit<Part, 'file'> & Pick<Clip, 'audio'>> =>
    ({ ...rest, audio: await storeAudio(fileAt(file), `${file} in ${name}`) })
  for (const [index, { voice }] of listed.entries()) {
    if (!voice) continue
    const pitch = { ...voice.pitch, keys: Float32Array.from(voice.pitch.keys, (key) => key ?? NaN) }
    tracks[index] = { ...tracks[index], voice: await withAudio({ ...voice, pitch }) }
  }
  const project = { ...song, seconds: 0, tracks, backing: backing && (await withAudio(backing)) }
  checkLimits(project, name)
  return { ...project, seconds: endOf(project) }
}
