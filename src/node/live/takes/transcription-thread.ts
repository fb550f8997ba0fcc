// Adds a finished take's last files, and transcribes its voice track with the whole take in view.
import { join } from 'node:path'
import { workerData } from 'node:worker_threads'
import { openAudio } from '../../audio-files/open.js'
import { encodeMidiFile } from '../../../formats/midi/write.js'
import { writeOutput } from '../../files/output.js'
import { transcribe } from '../../../engine/transcribe.js'
import { TAKE_FILES } from '../../../stage/recorder/take-writer.js'
import type { TranscriptionJob } from './take-folders.js'

const { folder, settings, kit, tempo, meter, files } = workerData as TranscriptionJob
const timing = { tempo, meter }
for (const [name, bytes] of Object.entries(files)) await writeOutput(join(folder, name), bytes)
const voice = await openAudio(join(folder, TAKE_FILES.voice))
// The singer may have gone from drums to notes during the take.
const { log } = await transcribe(voice.monoBlocks(), voice.sampleRateHz, { ...settings, kit, kitMode: 'both' })
await writeOutput(join(folder, TAKE_FILES.transcription), encodeMidiFile(log, timing))
