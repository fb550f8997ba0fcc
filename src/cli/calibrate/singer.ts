import type { Sound } from '../../dsp/sound.js'
import { hzToKey } from '../../dsp/units.js'
import { UserError, messageOf } from '../../errors.js'
import { readMono } from '../../node/audio-files/read.js'
import { listInstruments, loadInstrument } from '../../node/database/load.js'
import { refuseOtherJson, writeJson } from '../../node/files/json-file.js'
import { shellWord } from '../../formats/suggest.js'
import type { AudioRequest } from '../../node/live/audio/protocol.js'
import { listen } from '../../node/live/listen.js'
import { DEFAULT_PROFILE, profilePath } from '../../node/files/profiles.js'
import {
  CALIBRATION_STEPS as STEPS, type Profile, hasClipped, profileSchema, suitedOctave,
} from '../../stage/calibration/profile.js'
import { noteName } from '../../music/scale.js'
import { type SingerProfile, calibrate } from '../../voice/calibration.js'
import { printable, tell, warn } from '../messages.js'
import { refuseUnpiped } from '../path-checks.js'

const LONGEST_FILE_SECONDS = 1200

function listenToSinger(request: AudioRequest): Promise<Sound> {
  let step = 0
  let dueSeconds = 0
  return listen(
    { ...request, output: null },
    {
      seconds: STEPS.reduce((total, { seconds }) => total + seconds, 0),
      onProgress: (seconds) => {
        if (step === STEPS.length || seconds < dueSeconds) return
        tell(`${step + 1} of ${STEPS.length}: ${STEPS[step].prompt}`)
        dueSeconds += STEPS[step++].seconds
      },
    },
  )
}

async function octavesFor(singer: SingerProfile): Promise<Profile['octaves']> {
  const octaves: [string, number][] = []
  for (const { name } of listInstruments()) {
    try {
      octaves.push([name, suitedOctave(singer, await loadInstrument(name))])
    } catch (error) {
      warn(messageOf(error))
    }
  }
  return Object.fromEntries(octaves)
}

function describe({ noiseFloorDb, softDb, loudDb, lowestHz, highestHz, vowels, octaves }: Profile): string {
  const corners =
    vowels &&
    Object.entries({ ee: vowels.i, ah: vowels.a, oo: vowels.u }).map(
      ([name, { f1Hz, f2Hz }]) => `${name} ${f1Hz}/${f2Hz} Hz`,
    )
  return [
    `Noise floor  ${noiseFloorDb} dB`,
    `Soft, loud   ${softDb} dB, ${loudDb} dB`,
    `Range        ${noteName(hzToKey(lowestHz))} to ${noteName(hzToKey(highestHz))}`,
    `Vowels       ${corners?.join(', ') ?? 'too alike to tell apart'}`,
    `Octaves      ${printable(
      Object.entries(octaves)
        .map(([name, octave]) => `${name} ${octave > 0 ? '+' : ''}${octave}`)
        .join(', '),
    )}`,
  ].join('\n')
}

/** Makes a profile from the file, or with none from the microphone, and saves it. */
export async function calibrateSinger(
  file: string | undefined,
  inputChannel: number | undefined,
  request: AudioRequest,
  name: string,
): Promise<void> {
  const path = profilePath(name)
  refuseUnpiped([file ?? []].flat())
  await refuseOtherJson(path, profileSchema, 'profile')
  const sound =
    file === undefined
      ? await listenToSinger(request)
      : await readMono(file, { onWarning: warn, longestSeconds: LONGEST_FILE_SECONDS, inputChannel })
  let singer: SingerProfile
  try {
    singer = calibrate(sound)
  } catch (error) {
    throw file !== undefined && error instanceof UserError ? new UserError(`${file}: ${error.message}`) : error
  }
  if (hasClipped(sound)) {
    warn("the loudest singing clipped: turn the microphone's gain down, then calibrate again")
  }
  const profile = { ...singer, octaves: await octavesFor(singer) }
  await writeJson(path, profile)
  process.stdout.write(`${describe(profile)}\n`)
  const command = name === DEFAULT_PROFILE ? 'scatsynth play' : `scatsynth play --profile ${shellWord(name)}`
  tell(`Saved to ${path}. Use it with: ${command}`)
}
