import { element } from '../shared/dom.js'
import type { SettingValue } from '../../stage/messages.js'

/** A select whose options are values of any kind. It can also show a value that is not among them. */
export class Menu<Value extends SettingValue> {
  private offered: readonly Value[] = []
  private listed: readonly Value[] = []
  private shown?: Value

  constructor(
    readonly select: HTMLSelectElement,
    private readonly labelOf: (value: Value) => string,
    choose: (value: Value) => void,
  ) {
    select.addEventListener('change', () => choose(this.listed[select.selectedIndex]))
  }

  offer(values: readonly Value[]): this {
    this.offered = values
    this.fill()
    return this
  }

  /** Touches the select only when the value is new, so that a list that the user has open stays as it is. */
  show(value: Value): void {
    if (value === this.shown) return
    this.shown = value
    this.fill()
  }

  /** Goes back to the value last shown, after a choice that was refused. */
  fill(): void {
    const { offered, shown } = this
    const values = shown === undefined || offered.includes(shown) ? offered : [shown, ...offered]
    if (JSON.stringify(values) !== JSON.stringify(this.listed)) {
      this.listed = values
      this.select.replaceChildren(...values.map((value) => element('option', {}, this.labelOf(value))))
    }
    this.select.selectedIndex = values.findIndex((value) => value === shown)
  }
}
