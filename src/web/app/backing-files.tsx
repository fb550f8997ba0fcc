import type { Signal } from '@preact/signals'
import type { JSX } from 'preact'
import { UserError } from '../../errors.js'
import { decodeText } from '../../formats/text.js'
import { parseChart } from '../../music/chart.js'
import type { Stage } from '../../stage/stage.js'
import type { StageModel } from '../performer/model.js'
import { FileButton } from '../shared/inputs.js'
import { notifyFailure } from '../shared/toasts.js'

/** Many times the longest song's chords. */
const LARGEST_CHART_BYTES = 1e6

interface FileRowProps {
  label: string
  name: string | null
  /** Gets no file for Remove. */
  onChoose: (file?: File) => Promise<void>
}

function FileRow({ label, name, onChoose }: FileRowProps): JSX.Element {
  const choose = (file?: File): void => void onChoose(file).catch(notifyFailure)
  return (
    <div class="field" role="group" aria-label={label}>
      <span>{label}</span>
      <div>
        {name === null
          ? <FileButton onFiles={([file]) => choose(file)}>Choose a file…</FileButton>
          : <><b class="one-line grow">{name}</b><button class="chip" onClick={() => choose()}>Remove</button></>}
      </div>
    </div>
  )
}

interface BackingFilesProps {
  stage: Stage
  model: StageModel
  chartName: Signal<string | null>
}

/** A recording and a chord chart to sing to. */
export function BackingFiles({ stage, model, chartName }: BackingFilesProps): JSX.Element {
  const loadBacking = async (file?: File): Promise<void> => {
    const { decodeAudio } = await import('../../formats/audio/decode.js')
    await stage.transport.loadBacking(file && (() => decodeAudio(file, file.name)))
  }
  const loadChart = async (file?: File): Promise<void> => {
    if (file && file.size > LARGEST_CHART_BYTES) throw new UserError(`${file.name} is too large to be a chord chart.`)
    const beatCount = parseInt(model.transport.value.meter ?? '4')
    stage.setChart(file && parseChart(decodeText(new Uint8Array(await file.arrayBuffer())), file.name, beatCount))
    chartName.value = file?.name ?? null
  }
  return (
    <>
      <FileRow label="Recording" name={model.transport.value.backing} onChoose={loadBacking} />
      <FileRow label="Chord chart" name={chartName.value} onChoose={loadChart} />
    </>
  )
}
