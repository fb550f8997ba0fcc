// Transcribes a finished take from its voice track, with the whole take in view.
import { workerData } from 'node:worker_threads'
import { openAudio } from '../../audio-files/open.js'
import { encodeMidiFile } from '../../../formats/midi/write.js'
import { writeOutput } from '../../files/output.js'
import { transcribe } from '../../../engine/transcribe.js'
import type { TranscriptionJob } from './recorder.js'

const { voicePath, midiPath, settings } = workerData as TranscriptionJob
const voice = await openAudio(voicePath)
const { log } = await transcribe(voice.monoBlocks(), voice.sampleRateHz, settings)
await writeOutput(midiPath, encodeMidiFile(log))
