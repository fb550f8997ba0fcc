import { hzToKey } from '../../dsp/units.js'
import { byId, setAttribute, setShare, setText } from '../shared/dom.js'
import { keyLabel, percent, signed } from '../shared/format.js'
import type { StageState } from '../../stage/stage.js'

/** Beyond this, another program's hiccup is enough to cause a dropout. */
const HEAVY_LOAD = 0.7

/** Says across the trace why the audience does not hear the instrument; nothing when they do. */
export function showBanner(title: string, advice = ''): void {
  setText(byId('banner-title'), title)
  setText(byId('banner-advice'), advice)
  byId('banner').classList.toggle('shown', title !== '')
}

/** The template in use, the engine's health and the recorder. */
export function showStatus(state: StageState): void {
  if (!state.running) showBanner('No audio device', 'Play resumes when it comes back')
  else if (state.settings.mute) showBanner('Muted')
  else if (state.settings.bypass) showBanner('Bypass', 'The audience hears your own voice')
  else showBanner('')

  setText(byId('delay'), `${Math.round(state.delayMs)} ms`)
  setText(byId('load'), percent(state.load))
  setText(byId('dropouts'), String(state.dropouts))
  byId('load').classList.toggle('alarming', state.load > HEAVY_LOAD)
  byId('dropouts').classList.toggle('alarming', state.dropouts > 0)
  setText(byId('instrument-legend'), state.octave === 0 ? 'Instrument' : `Instrument, octave ${signed(state.octave)}`)
  showTemplate(state.template)
  showRecording(state.recording)
}

function showTemplate(template: StageState['template']): void {
  const panel = byId('template')
  panel.classList.toggle('resting', template === null)
  if (template === null) return
  setText(byId('template-note'), keyLabel(hzToKey(template.pitchHz)))
  setText(byId('template-source'), template.source.slice(template.source.lastIndexOf('/') + 1))
  for (const label of ['dynamics', 'attack'] as const) {
    setShare(byId(`template-${label}`), 'level', template[label])
    setAttribute(byId(`template-${label}`), 'aria-valuenow', Math.round(100 * template[label]))
  }
}

function showRecording(recording: StageState['recording']): void {
  const seconds = Math.floor(recording?.seconds ?? 0)
  setAttribute(byId('record'), 'aria-pressed', recording !== null)
  setAttribute(
    byId('record'),
    'title',
    recording ? `Recording to ${recording.folder}` : 'Record the voice, the instrument and MIDI',
  )
  setText(byId('record-time'), recording ? `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, '0')}` : '')
}
