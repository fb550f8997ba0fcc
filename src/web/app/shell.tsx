import { signal, useSignal } from '@preact/signals'
import type { ComponentType, JSX } from 'preact'
import { useEffect } from 'preact/hooks'
import { messageOf } from '../../errors.js'
import type { LiveProps } from './live.js'
import { PlayScreen } from './play-screen.js'
import type { Delivery, ScreenProps, Services } from './services.js'
import { Setup } from './setup.js'
import { VoiceStatus } from './voice-status.js'

/** The screen is in the address, so that a reload and the Back button keep to it. */
const hash = signal(location.hash)
window.addEventListener('hashchange', () => (hash.value = location.hash))

/** The Takes screen, whose code runs only once it is first shown. */
function LazyTakes(props: ScreenProps): JSX.Element {
  const screen = useSignal<ComponentType<ScreenProps> | undefined>(undefined)
  const failure = useSignal('')
  useEffect(() => {
    if (!props.isShown) return
    import('../takes/screen.js').then(
      ({ TakesScreen }) => (screen.value = TakesScreen),
      (error: unknown) => (failure.value = `Takes did not load. Reload the page. (${messageOf(error)})`),
    )
  }, [props.isShown])
  return screen.value ? <screen.value {...props} /> : <p class="alarming" role="alert">{failure.value}</p>
}

/** Takes files from anywhere in the window. Left alone, a browser would open one in place of the app, or beside it. */
function useDroppedFiles(onFiles: (files: File[]) => void): void {
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      if (event.type === 'drop') onFiles([...event.dataTransfer.files])
    }
    const listening = new AbortController()
    for (const type of ['dragover', 'drop'] as const) addEventListener(type, onDrag, { signal: listening.signal })
    return () => listening.abort()
  }, [])
}

export function Shell({ live, services }: LiveProps & { services: Services }): JSX.Element {
  const isSettingUp = useSignal(false)
  const isPlay = hash.value !== '#takes'
  useEffect(() => live.setShown(isPlay), [live, isPlay])
  const edit = (delivery: Delivery): void => {
    services.inbox.value = [...services.inbox.value, delivery]
    location.hash = 'takes'
  }
  useDroppedFiles((files) => edit({ files }))
  return (
    <>
      <header class="app-bar">
        <h1><img src="icon.svg" alt="" /><span>scatsynth</span></h1>
        <nav class="tabs">
          <a href="#play" aria-current={isPlay ? 'page' : undefined}>Play</a>
          <a href="#takes" aria-current={isPlay ? undefined : 'page'}>Takes</a>
        </nav>
        {isPlay && <VoiceStatus live={live} />}
        <button class="open-setup" aria-haspopup="dialog" onClick={() => (isSettingUp.value = true)}>Setup</button>
      </header>
      <main hidden={!isPlay}><PlayScreen live={live} isShown={isPlay} onEdit={edit} /></main>
      <main hidden={isPlay} class="fills-window"><LazyTakes services={services} isShown={!isPlay} /></main>
      {isSettingUp.value && <Setup live={live} onClose={() => (isSettingUp.value = false)} />}
    </>
  )
}
