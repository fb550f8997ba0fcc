import { get, post } from '../shared/api.js'
import { bindShortcuts, byId } from '../shared/dom.js'
import { notify, notifyFailure } from '../shared/notices.js'
import type { Control, Notice } from '../../stage/messages.js'
import type { StageState } from '../../stage/stage.js'
import { connect } from './connection.js'
import { History } from './history.js'
import { LearnPanel } from './learn-panel.js'
import { showMeters } from './meters.js'
import { SettingsLink } from './settings-link.js'
import { SettingsPanel } from './settings-panel.js'
import { SoundPicker } from './sound-picker.js'
import { showBanner, showStatus } from './status.js'
import { Trace } from './trace.js'
import { Tuner } from './tuner.js'
import { VowelPlane } from './vowel-plane.js'

const controls = await get<Control[]>('controls')
const history = new History()
const trace = new Trace(byId('trace'), history)
const vowelPlane = new VowelPlane(byId('vowels'), history)
const tuner = new Tuner(history)
const link = new SettingsLink(showSettings)
const settingsPanel = new SettingsPanel(controls, link)
const soundPicker = new SoundPicker()
const learnPanel = new LearnPanel(controls)

let state: StageState | undefined
let noticedAtMs = Date.now()

function showSettings(): void {
  if (state) settingsPanel.show(link.shown(state.settings), history.readings.at(-1)?.gateDb)
}

function showState(next: StageState): void {
  state = next
  showSettings()
  showStatus(state)
  soundPicker.show(state)
  learnPanel.show(state.controllers)
}

function showNotices(notices: Notice[]): void {
  for (const { text } of notices.filter(({ atMs }) => atMs > noticedAtMs)) notify(text)
  noticedAtMs = Math.max(noticedAtMs, ...notices.map(({ atMs }) => atMs))
}

connect({
  onOpen() {
    document.body.classList.remove('lost')
    soundPicker.refresh().catch(notifyFailure)
  },
  onUpdate(update) {
    history.add(update.readings)
    if (update.state) showState(update.state)
    if (update.notices) showNotices(update.notices)
    if (!state) return
    trace.show(state)
    tuner.show(state.settings)
    vowelPlane.show()
    showMeters(history)
  },
  onLost() {
    document.body.classList.add('lost')
    showBanner('Not connected', 'scatsynth play has stopped')
  },
})

byId('record').addEventListener('click', () => void post('record', { on: !state?.recording }).catch(notifyFailure))
byId('panic').addEventListener('click', () => void post('panic').catch(notifyFailure))
byId('say-note').addEventListener('click', () => notify(tuner.description))
bindShortcuts()
