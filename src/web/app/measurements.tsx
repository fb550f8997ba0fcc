// The two things that Setup learns by listening: the singer, and the delay through the devices.
import { useSignal } from '@preact/signals'
import type { ComponentChildren, JSX } from 'preact'
import { useEffect, useRef } from 'preact/hooks'
import { hzToKey } from '../../dsp/units.js'
import { UserError, messageOf } from '../../errors.js'
import { CALIBRATION_STEPS, type Profile, hasClipped } from '../../stage/calibration/profile.js'
import { PROBE_SECONDS, makeProbe, measureRoundTrip } from '../../stage/calibration/round-trip.js'
import { capitalised, decimal, keyLabel } from '../shared/format.js'
import { type PageListening, listen } from './listen.js'
import type { LiveProps } from './live.js'

interface MeasurementProps extends LiveProps {
  title: string
  action: string
  /** What is known now. */
  summary: string
  seconds: number
  promptAt: (seconds: number) => string
  /** Resolves with a warning, if there is one. */
  measure: (microphone: AudioNode, listening: PageListening) => Promise<string | undefined>
  children?: ComponentChildren
}

/** A button that listens for a while, with the instrument silent. Closing the dialog cancels it. */
function Measurement(props: MeasurementProps): JSX.Element {
  const { live, title, action, summary, seconds, promptAt, measure, children } = props
  const heardSeconds = useSignal<number | null>(null)
  const trouble = useSignal('')
  const running = useRef<AbortController>(undefined)
  useEffect(() => () => running.current?.abort(), [])
  const run = async (): Promise<void> => {
    const { signal } = (running.current = new AbortController())
    const onProgress = (heard: number): void => void (heardSeconds.value = heard)
    trouble.value = ''
    onProgress(0)
    try {
      const warning = await live.borrowMicrophone((microphone) => measure(microphone, { seconds, onProgress, signal }))
      trouble.value = warning ?? ''
    } catch (error) {
      if (!signal.aborted) trouble.value = capitalised(messageOf(error))
    }
    heardSeconds.value = null
  }
  const heard = heardSeconds.value
  return (
    <section>
      <h3>{title}</h3>
      <div class="fact">
        <p role="status" class={heard === null ? '' : 'prompt'}>{heard === null ? summary : promptAt(heard)}</p>
        {heard === null && children}
        <button onClick={() => (heard === null ? void run() : running.current?.abort())}>
          {heard === null ? action : 'Cancel'}
        </button>
      </div>
      {heard !== null && <progress aria-label={title} max={seconds} value={heard} />}
      <p class="alarming" role="alert">{trouble.value}</p>
    </section>
  )
}

const CALIBRATION_SECONDS = CALIBRATION_STEPS.reduce((total, { seconds }) => total + seconds, 0)

function calibrationPromptAt(seconds: number): string {
  let endSeconds = 0
  const step = CALIBRATION_STEPS.findIndex((each) => (endSeconds += each.seconds) > seconds)
  return step < 0 ? '' : `${step + 1} of ${CALIBRATION_STEPS.length}: ${CALIBRATION_STEPS[step].prompt}`
}

function describe({ lowestHz, highestHz, softDb, loudDb }: Profile): string {
  const range = `${keyLabel(hzToKey(lowestHz))} to ${keyLabel(hzToKey(highestHz))}`
  return `You sing ${range}, from ${decimal(softDb)} to ${decimal(loudDb)} dB.`
}

export function Calibration({ live }: LiveProps): JSX.Element {
  const profile = live.profile.value
  const measure = async (microphone: AudioNode, listening: PageListening): Promise<string | undefined> => {
    const { calibrate } = await import('../../voice/calibration.js')
    const sound = await listen(microphone, listening)
    live.profile.value = { ...calibrate(sound), octaves: {} }
    return hasClipped(sound) ? "Your voice clipped. Turn the microphone's gain down, and calibrate again." : undefined
  }
  const invitation = `Sing for ${CALIBRATION_SECONDS} seconds, so that it learns your soft, your loud and your range.`
  return (
    <Measurement live={live} title="Your voice" action="Calibrate" summary={profile ? describe(profile) : invitation}
      seconds={CALIBRATION_SECONDS} promptAt={calibrationPromptAt} measure={measure}>
      {profile && <button onClick={() => (live.profile.value = null)}>Forget</button>}
    </Measurement>
  )
}

export function RoundTrip({ live }: LiveProps): JSX.Element {
  const { seconds, isMeasured } = live.devices.roundTrip.value
  const measure = async (microphone: AudioNode, listening: PageListening): Promise<undefined> => {
    const probe = makeProbe(microphone.context.sampleRate)
    const trip = measureRoundTrip(await listen(microphone, { ...listening, probe }))
    if (!trip) throw new UserError('The bursts were not heard. Turn the volume up, or hold the headphones closer.')
    live.devices.keepRoundTrip(trip.medianMs / 1000)
  }
  const summary = isMeasured
    ? `Measured: ${decimal(1000 * seconds, 1)} ms. Takes and loops are lined up by it.`
    : 'Not measured. Hold your headphones to the microphone and measure it, so that takes and loops line up.'
  return (
    <Measurement live={live} title="Round trip" action="Measure" summary={summary} seconds={PROBE_SECONDS}
      promptAt={() => 'Playing bursts of noise. Keep the headphones on the microphone.'} measure={measure} />
  )
}
