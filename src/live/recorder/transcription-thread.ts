// Transcribes a finished take from its voice track, with the whole take in view.
import { workerData } from 'node:worker_threads'
import { openAudio } from '../../io/audio/open.js'
import { encodeMidiFile } from '../../io/midi-file.js'
import { writeOutput } from '../../io/output.js'
import { transcribe } from '../../midi/transcribe.js'
import type { TranscriptionJob } from './recorder.js'

const { voicePath, midiPath, settings } = workerData as TranscriptionJob
const voice = await openAudio(voicePath)
const { log } = await transcribe(voice.monoBlocks(), voice.sampleRateHz, settings)
await writeOutput(midiPath, encodeMidiFile(log))
