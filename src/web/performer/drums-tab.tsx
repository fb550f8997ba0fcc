import { useSignal } from '@preact/signals'
import type { JSX } from 'preact'
import { USUAL_EXAMPLES } from '../../drums/kit.js'
import type { LessonState } from '../../drums/lesson.js'
import { MOST_SOUNDS } from '../../drums/model.js'
import { capitalised } from '../shared/format.js'
import { Group } from './group.js'
import type { ModelProps } from './model.js'

const USUAL_SOUNDS = ['kick', 'snare', 'closed hi-hat', 'open hi-hat']
const OFFERED_SOUNDS = [...USUAL_SOUNDS, 'clap', 'rim', 'low tom', 'high tom', 'crash', 'ride', 'cowbell', 'shaker']

function Lesson({ model, lesson }: ModelProps & { lesson: LessonState }): JSX.Element {
  return (
    <>
      <p class="prompt" role="status">{lesson.prompt}</p>
      <div class="pads">
        {lesson.sounds.map(({ name, count }, index) => (
          <span key={name} class={index === lesson.index ? 'pad lit' : 'pad'}>
            {capitalised(name)} {Math.min(count, USUAL_EXAMPLES)}/{USUAL_EXAMPLES}
          </span>
        ))}
      </div>
      <div class="inline">
        <button onClick={() => void model.attempt('teach-kit', { sounds: null })}>Cancel</button>
      </div>
    </>
  )
}

/** The kit's sounds, which light up as they are struck. */
export function KitSounds({ model }: ModelProps): JSX.Element {
  const { sounds, verdict } = model.state.beatbox.value
  return (
    <Group title="Your sounds">
      <div class="pads">
        {sounds.map(({ name, isStruck }) => (
          <span key={name} class={isStruck ? 'pad lit' : 'pad'}>{capitalised(name)}</span>
        ))}
      </div>
      <p class="hint">{verdict ?? 'Teach it your own beatbox sounds, and they play drums.'}</p>
    </Group>
  )
}

/** Chooses the sounds to learn, and then asks for each. */
export function KitLearning({ model }: ModelProps): JSX.Element {
  const chosen = useSignal(USUAL_SOUNDS)
  const { lesson } = model.state.beatbox.value
  const sounds = chosen.value
  const toggle = (name: string): void =>
    void (chosen.value = OFFERED_SOUNDS.filter((other) => sounds.includes(other) !== (other === name)))
  return (
    <div class="group lesson" role="group" aria-label="Learn a kit">
      <h2>Learn a kit</h2>
      {lesson ? <Lesson model={model} lesson={lesson} /> : (
        <>
          <div class="pads">
            {OFFERED_SOUNDS.map((name) => (
              <button key={name} class="chip" aria-pressed={sounds.includes(name)} onClick={() => toggle(name)}
                disabled={sounds.length === MOST_SOUNDS && !sounds.includes(name)}>{capitalised(name)}</button>
            ))}
          </div>
          <div class="inline">
            <button disabled={sounds.length === 0} onClick={() => void model.attempt('teach-kit', { sounds })}>
              Learn these sounds
            </button>
            <span class="hint">Up to {MOST_SOUNDS}. Begin each with a different consonant.</span>
          </div>
        </>
      )}
    </div>
  )
}
