import { basename } from 'node:path'
import { ignoreReaderLeft } from '../node/files/file-error.js'
import { OutputFile, writeOutput } from '../node/files/output.js'
import type { VoiceFrame } from '../voice/frame.js'
import { FrameReader } from '../voice/frame-reader.js'
import type { VoiceSettings } from '../voice/settings.js'
import { voiceSetup } from '../voice/setup.js'
import { FrameTable } from '../voice/table.js'
import type { Job } from './batch.js'

/** Rows are written once this many bytes have gathered, which is about two seconds' worth. */
const WRITE_BYTES = 2 ** 16

/** Writes one recording's table and, if it is wanted, its picture. */
export async function analyzeTake({ source, output, plot, warn }: Job, settings: VoiceSettings): Promise<void> {
  const reader = new FrameReader(source.sampleRateHz, voiceSetup(settings))
  const table = new FrameTable()
  const plotting = plot === undefined ? undefined : await import('../formats/plot/voice-figure.js')
  const figure = plotting && new plotting.VoiceFigure(source.sampleRateHz)
  let isSung = false
  const record = (frame: VoiceFrame): void => {
    isSung ||= frame.onset
    table.add(frame)
    figure?.add(frame)
  }
  const file = await OutputFile.create(output)
  const writeRows = (): Promise<void> => file.write(table.take()).catch(figure && ignoreReaderLeft)
  try {
    for await (const block of source.monoBlocks()) {
      reader.read(block, record)
      figure?.spectrogram.add(block)
      if (table.byteLength >= WRITE_BYTES) await writeRows()
    }
    await writeRows()
    if (figure && plot !== undefined) await writeOutput(plot, figure.encode(basename(source.name)))
    await file.commit()
  } finally {
    await file.abort()
  }
  if (!isSung) warn('no singing was found. If there is some, try a lower --gate or a higher --sensitivity.')
}
