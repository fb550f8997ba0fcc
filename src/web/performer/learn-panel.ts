import { post } from '../shared/api.js'
import { byId, element, setAttribute, setText } from '../shared/dom.js'
import { notifyFailure } from '../shared/notices.js'
import type { Control } from '../../stage/messages.js'
import type { StageState } from '../../stage/stage.js'

/** Gives a setting to a knob or a pedal, and lists those given. */
export class LearnPanel {
  private readonly setting = byId<HTMLSelectElement>('learn-setting')
  private readonly button = byId<HTMLButtonElement>('learn')
  private isLearning = false

  constructor(private readonly controls: readonly Control[]) {
    const learnable = controls.filter(({ kind }) => kind !== 'text').sort((a, b) => a.title.localeCompare(b.title))
    this.setting.append(
      ...learnable.map(({ name, title }) => element('option', { value: name, selected: name === 'morph' }, title)),
    )
    this.button.addEventListener('click', () => {
      post('learn', { setting: this.isLearning ? null : this.setting.value }).catch(notifyFailure)
    })
  }

  show(controllers: StageState['controllers']): void {
    this.isLearning = Boolean(controllers?.learning)
    this.button.disabled = this.setting.disabled = controllers === null
    setAttribute(this.button, 'aria-pressed', this.isLearning)
    setText(byId('learn-status'), this.describe(controllers))
  }

  private describe(controllers: StageState['controllers']): string {
    if (controllers === null) return 'Start play with --midi-in PORT to use a pedal or a controller.'
    const titleOf = (setting: string): string => this.controls.find(({ name }) => name === setting)?.title ?? setting
    if (controllers.learning !== null) return `Move the knob or pedal for ${titleOf(controllers.learning)}.`
    const mapped = Object.entries(controllers.mapped).map(([setting, number]) => `${titleOf(setting)}: CC ${number}`)
    return mapped.join(' · ') || 'Choose a setting, press Learn, and move a knob or a pedal.'
  }
}
