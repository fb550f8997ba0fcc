import { get, post } from '../shared/api.js'
import { byId, setText } from '../shared/dom.js'
import { notify, notifyFailure } from '../shared/notices.js'
import type { Menus } from '../../stage/messages.js'
import type { StageState } from '../../stage/stage.js'
import { Menu } from './menu.js'

/** The instrument and preset menus, and saving a preset. */
export class SoundPicker {
  private readonly instruments = this.menu('instrument', 'instrument')
  private readonly presets = this.menu('preset', 'load-preset')
  private presetNames: string[] = []
  private preset: string | null = null

  constructor() {
    const dialog = byId<HTMLDialogElement>('save-dialog')
    const name = byId<HTMLInputElement>('preset-name')
    // On macOS and Windows, a name in another case is the same file.
    const taken = (): string | undefined =>
      this.presetNames.find((other) => other.toLowerCase() === name.value.trim().toLowerCase())
    const showPlan = (): void => {
      setText(byId('save-failure'), '')
      setText(byId('save-confirm'), taken() ? 'Replace' : 'Save')
    }
    name.addEventListener('input', showPlan)
    byId('save').addEventListener('click', () => {
      name.value = this.preset ?? ''
      showPlan()
      dialog.showModal()
      name.select()
    })
    byId('save-cancel').addEventListener('click', () => dialog.close())
    byId('save-form').addEventListener('submit', (event) => {
      event.preventDefault()
      this.save(taken() ?? name.value.trim()).then(
        () => dialog.close(),
        (error: Error) => setText(byId('save-failure'), error.message),
      )
    })
    // The user may have installed an instrument meanwhile, in a terminal.
    window.addEventListener('focus', () => void this.refresh().catch(() => undefined))
  }

  async refresh(): Promise<void> {
    const { instruments, presets } = await get<Menus>('menus')
    this.presetNames = presets
    this.instruments.offer(instruments)
    this.presets.offer(presets)
  }

  show({ instrument, preset }: StageState): void {
    this.preset = preset
    this.instruments.show(instrument)
    this.presets.show(preset)
  }

  private menu(id: string, route: string): Menu<string | null> {
    const menu: Menu<string | null> = new Menu(
      byId<HTMLSelectElement>(id),
      (name) => name ?? 'None',
      (name) => {
        post(route, { name }).catch((error: unknown) => {
          notifyFailure(error)
          menu.fill()
        })
      },
    )
    return menu
  }

  private async save(name: string): Promise<void> {
    await post('save-preset', { name })
    notify(`Saved the preset "${name}".`)
    await this.refresh()
  }
}
