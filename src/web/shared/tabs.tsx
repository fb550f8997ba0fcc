import type { JSX } from 'preact'

interface TabListProps<Name extends string> {
  label: string
  names: readonly Name[]
  chosen: Name
  onChoose: (name: Name) => void
  /** The id of the element that shows the chosen tab. */
  panelId: string
}

/** A row of tabs. It is one stop for the Tab key, and the arrows move along it. */
export function TabList<Name extends string>(props: TabListProps<Name>): JSX.Element {
  const { label, names, chosen, onChoose, panelId } = props
  const step = ({ key, currentTarget }: KeyboardEvent): void => {
    const by = { ArrowLeft: names.length - 1, ArrowRight: 1 }[key]
    if (by === undefined) return
    const place = (names.indexOf(chosen) + by) % names.length
    onChoose(names[place])
    const tabs = (currentTarget as HTMLElement).querySelectorAll('button')
    tabs[place].focus()
  }
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={step}>
      {names.map((name) => (
        <button role="tab" aria-selected={name === chosen} aria-controls={panelId} tabIndex={name === chosen ? 0 : -1}
          onClick={() => onChoose(name)}>{name}</button>
      ))}
    </div>
  )
}
