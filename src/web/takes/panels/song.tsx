import type { JSX } from 'preact'
import { UserError } from '../../../errors.js'
import type { Project } from '../../../formats/project-model.js'
import { findKey, keyName } from '../../../score/key.js'
import { barBeats, retimed, withNotes } from '../../../score/notes.js'
import { type KeySignature, STRAIGHT_PERCENT } from '../../../score/score.js'
import { FASTEST_BPM, GRID_BEATS, MOST_SWING_PERCENT, SLOWEST_BPM } from '../../../score/settings.js'
import { beatAt, secondsAt } from '../../../score/tempo.js'
import { USUAL_METERS, engraved } from '../../shared/format.js'
import { Field, Menu, Slider } from '../../shared/inputs.js'
import type { GridName, Session, SessionProps } from '../session.js'
import { Tool } from './tool.js'
import { Typed } from './typed.js'

const GRIDS = [null, ...(Object.keys(GRID_BEATS) as GridName[])]
const KEYS = (['major', 'minor'] as const).flatMap((mode) =>
  Array.from({ length: 13 }, (_, index): KeySignature => ({ sharps: index - 6, mode })),
)

function meanBpm({ tempo, seconds }: Project): number {
  const bpm = seconds > 0 ? (60 * (beatAt(tempo, seconds) - beatAt(tempo, 0))) / seconds : tempo[0].bpm
  return Number(bpm.toFixed(1))
}

/** Written notes keep their beats, and so go faster or slower. Where there is audio, the bar lines move instead. */
function atTempo(project: Project, text: string): Project {
  const bpm = Number(text.replace(',', '.').replace(/\s*bpm$/i, ''))
  if (!(bpm >= SLOWEST_BPM && bpm <= FASTEST_BPM)) {
    throw new UserError(`The tempo must be from ${SLOWEST_BPM} to ${FASTEST_BPM}.`)
  }
  if (project.backing || project.tracks.some(({ voice }) => voice)) {
    const bar = barBeats(project.meter)
    const firstBarSeconds = secondsAt(project.tempo, bar * Math.ceil(beatAt(project.tempo, 0) / bar))
    return { ...project, tempo: [{ seconds: firstBarSeconds, beat: 0, bpm }] }
  }
  const tempo = [{ seconds: 0, beat: beatAt(project.tempo, 0), bpm }]
  const retime = (seconds: number): number => secondsAt(tempo, beatAt(project.tempo, seconds))
  return withNotes({ ...project, tempo }, ({ notes }) => notes.map((note) => retimed(note, retime))) as Project
}

function withBarAt(project: Project, seconds: number): Project {
  const beats = beatAt(project.tempo, seconds)
  return { ...project, tempo: project.tempo.map((change) => ({ ...change, beat: change.beat - beats })) }
}

function inFoundKey(project: Project): Project {
  const keySignature = findKey(project.tracks.flatMap(({ notes, isDrums }) => (isDrums ? [] : notes)))
  if (!keySignature) throw new UserError('There are too few different notes to name a key.')
  return { ...project, keySignature }
}

/** Finds the beat in the chosen track's notes. */
async function findTempo({ chores, document }: Session): Promise<void> {
  const { notes } = document.selection.peek()
  const { meter } = document.committed.peek()
  await chores.run('Finding the tempo', async (worker) => {
    const pulse = await worker.call('findPulse', notes, { meter })
    if (!pulse) throw new UserError('No steady beat was found in this track. Type the tempo instead.')
    document.change({ ...document.committed.peek(), tempo: pulse.tempo, swingPercent: pulse.swingPercent })
  })
}

export function Song({ session }: SessionProps): JSX.Element {
  const { document, gridName, transport } = session
  const project = document.project.value
  const { meter, swingPercent, keySignature } = project
  const change = (apply: (project: Project) => Project): void =>
    session.attempt(() => document.change(apply(document.committed.value)))
  const setMeter = (text: string): void => {
    const [count, unit] = text.split('/').map(Number)
    change((before) => ({ ...before, meter: { count, unit } }))
  }
  const key = KEYS.find(({ sharps, mode }) => sharps === keySignature?.sharps && mode === keySignature.mode)
  const hasNoNotes = document.selection.value.notes.length === 0
  return (
    <section class="panel song" aria-labelledby="song-title">
      <h2 id="song-title">Song</h2>
      <Field label="Tempo">
        {(id) => (
          <>
            <Typed
              id={id}
              inputMode="decimal"
              value={String(meanBpm(project))}
              onCommit={(text) => change((before) => atTempo(before, text))}
            />
            <Tool name="Find the tempo" isIdle={hasNoNotes} onPress={() => session.attempt(() => findTempo(session))}>
              Find
            </Tool>
          </>
        )}
      </Field>
      <Field label="Meter">
        {(id) => (
          <>
            <Menu id={id} value={`${meter.count}/${meter.unit}`} options={USUAL_METERS} onChange={setMeter} />
            <Tool
              name="Bar here: start a bar at the selected note, or else at the cursor"
              onPress={() =>
                change((before) =>
                  withBarAt(before, document.chosen.value.at(0)?.startSeconds ?? transport.seconds.value),
                )
              }
            >
              Bar here
            </Tool>
          </>
        )}
      </Field>
      <Field label="Key">
        {(id) => (
          <>
            <Menu
              id={id}
              value={key ?? keySignature}
              options={[undefined, ...KEYS]}
              labelOf={(option) => (option ? engraved(keyName(option)) : 'None')}
              onChange={(option) => change((before) => ({ ...before, keySignature: option }))}
            />
            <Tool name="Find the key" isIdle={hasNoNotes} onPress={() => change(inFoundKey)}>
              Find
            </Tool>
          </>
        )}
      </Field>
      <Field label="Grid">
        {(id) => (
          <Menu
            id={id}
            value={gridName.value}
            options={GRIDS}
            labelOf={(name) => name?.replace('t', ' triplets') ?? 'Off'}
            onChange={(name) => (gridName.value = name)}
          />
        )}
      </Field>
      <Field label="Swing">
        {(id) => (
          <Slider
            id={id}
            min={STRAIGHT_PERCENT}
            max={MOST_SWING_PERCENT}
            step={1}
            value={swingPercent}
            text={swingPercent === STRAIGHT_PERCENT ? 'None' : `${Math.round(swingPercent)}%`}
            onChange={(percent) => document.preview((before) => ({ ...before, swingPercent: percent }))}
            onCommit={() => document.keepPreview()}
          />
        )}
      </Field>
    </section>
  )
}
