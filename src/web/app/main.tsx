import { signal } from '@preact/signals'
import type { JSX } from 'preact'
import { UserError, messageOf } from '../../errors.js'
import { SERVICE_WORKER_FILE } from '../../formats/catalogue.js'
import { showPage } from '../shared/page.js'
import { BrowserDevices } from './audio-devices.js'
import { Library } from './library.js'
import { Live } from './live.js'
import type { Services } from './services.js'
import { Shell } from './shell.js'
import './style.css'

async function openApp(): Promise<JSX.Element> {
  if (!isSecureContext) throw new UserError('Open this page with https: a browser gives sound input to no other.')
  const devices = new BrowserDevices()
  const library = await Library.open()
  const live = new Live(devices, library)
  const services: Services = {
    audio: () => devices.context(),
    microphone: () => devices.microphone.open(),
    releaseMicrophone: () => live.playing.peek()?.voice.isMicrophone || devices.microphone.close(),
    roundTrip: devices.roundTrip,
    instruments: library.names(),
    loadInstrument: (name) => library.load(name),
    loadDrumSounds: () => library.loadDrumSounds(),
    settings: live.settings,
    changeSettings: (change) => live.change(change),
    kit: () => live.kit(),
    monitor: (settings) => live.monitor(settings),
    inbox: signal([]),
    playedTakes: live.shelf.takes,
  }
  // Without it, as in a private window, the app still works online.
  navigator.serviceWorker?.register(SERVICE_WORKER_FILE).catch(() => undefined)
  return <Shell live={live} services={services} />
}

showPage(await openApp().catch((error: unknown) => (
  <main class="welcome"><h1>scatsynth</h1><p class="trouble" role="alert">{messageOf(error)}</p></main>
)))
