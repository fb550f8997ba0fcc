import { computed, effect, signal, untracked } from '@preact/signals'
import type { JSX } from 'preact'
import type { PackedClip } from '../../builder/editor-messages.js'
import { post } from '../shared/api.js'
import { notifyFailure } from '../shared/toasts.js'
import { ClipPlayer, type Passage } from './clip-player.js'
import { NoteClip, type ClipKind } from './clip.js'
import { edits, loaders, selected } from './state.js'

const TITLES = { recording: 'Recording', resynthesis: 'Resynthesis', both: 'In turn', held: 'Held' }
type Choice = keyof typeof TITLES

/** Recordings come at any level. They are all played with this peak. */
const PLAYED_PEAK = 0.5

export const playhead = signal<ClipPlayer['position']>()
/** An object, so that a press that waited for its sound can tell whether it is still the latest. */
const pressed = signal<{ choice: Choice } | undefined>()
const player: ClipPlayer = new ClipPlayer(() => {
  playhead.value = player.position
  if (!player.isPlaying) pressed.value = undefined
})

function stop(): void {
  player.stop()
  pressed.value = undefined
}

const chosenId = computed(() => selected.value.id)
effect(() => void (chosenId.value && untracked(stop)))

async function passageOf(side: ClipKind): Promise<Passage> {
  await Promise.all([loaders.recording.ready, loaders[side].ready])
  const clip = loaders[side].clip.value
  if (!clip) throw new Error(loaders[side].failure.value)
  // One gain for both sides, so that a difference in level is heard.
  const gain = PLAYED_PEAK / (loaders.recording.clip.value ?? clip).peak
  const { startSeconds, endSeconds } = selected.value
  return { clip, gain, fromSeconds: startSeconds, toSeconds: side === 'recording' ? endSeconds : clip.toSeconds }
}

async function heldPassage(): Promise<Passage> {
  const id = chosenId.value
  const clip = new NoteClip(await post<PackedClip>('held', { id, edit: edits.settledEditOf(id) }), 'resynthesis')
  return { clip, gain: PLAYED_PEAK / clip.peak, fromSeconds: clip.fromSeconds, toSeconds: clip.toSeconds }
}

async function toggle(choice: Choice): Promise<void> {
  const wasPlaying = pressed.value?.choice === choice
  stop()
  if (wasPlaying) return
  const press = (pressed.value = { choice })
  const parts = choice === 'both' ? (['recording', 'resynthesis'] as const) : [choice]
  try {
    const passages = await Promise.all(parts.map((part) => (part === 'held' ? heldPassage() : passageOf(part))))
    if (press === pressed.value) player.play(passages)
  } catch (error) {
    stop()
    notifyFailure(error)
  }
}

/** The buttons that play the chosen note. Pressing the one that plays stops it. */
export function PlayButtons(): JSX.Element {
  return (
    <>
      {(Object.keys(TITLES) as Choice[]).map((choice, index) => (
        <button
          id={`play-${choice}`}
          class="play"
          title={choice === 'held' ? 'A long note, to hear the loop' : undefined}
          aria-pressed={pressed.value?.choice === choice}
          aria-keyshortcuts={`${index + 1}`}
          disabled={selected.value.missing && (choice === 'recording' || choice === 'both')}
          onClick={() => void toggle(choice)}
        >
          {TITLES[choice]}<kbd aria-hidden="true">{index + 1}</kbd>
        </button>
      ))}
    </>
  )
}
