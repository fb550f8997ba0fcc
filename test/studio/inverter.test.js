import t from 'tap'
import { Inverter } from '#src/studio/morph/inverter.js'
import { ShortTimeSpectrum } from '#src/dsp/short-time.js'
import { snrDb } from '#test/audio.js'
import { over, sung } from '#test/takes.js'

const framing = { sampleRateHz: 22050, windowSamples: 904, hopSamples: 226, fftSize: 1024 }
const { samples } = sung((seconds) => 150 + 60 * seconds, 'a'), spectrum = new ShortTimeSpectrum(22050)
const centres = Array.from({ length: 130 }, (_, frame) => frame * framing.hopSamples)

function magnitudesAt(sound, centre) {
  spectrum.measure(sound, centre, framing.windowSamples)
  return spectrum.fft.real.map((real, bin) => Math.hypot(real, spectrum.fft.imag[bin]))
}

function invert(iterations, knowsPhases) {
  const inverter = new Inverter(framing, iterations)
  const hops = centres.map((centre) => {
    inverter.magnitudes.set(magnitudesAt(samples, centre))
    inverter.real.set(spectrum.fft.real.map((real) => (knowsPhases ? real : 1)))
    inverter.imag.set(spectrum.fft.imag.map((imag) => (knowsPhases ? imag : 0)))
    return [...inverter.process()]
  })
  return Float32Array.from(hops.slice(inverter.heldFrames + 2).flat())
}

t.test('with the true phases the sound comes back', async (t) => {
  over(t, snrDb(invert(3, true), samples), 60, 'dB')
})

t.test('with no phases at all, each round brings the spectrogram nearer', async (t) => {
  const spectrogram = (sound) =>
    Float32Array.from(centres.slice(0, 100).flatMap((centre) => [...magnitudesAt(sound, centre)]))
  const [none, few, many] = [0, 3, 16].map((iterations) =>
    snrDb(spectrogram(invert(iterations, false)), spectrogram(samples)))
  over(t, few - none, 4, 'dB gained by 3')
  over(t, many - few, 3, 'dB gained by 13 more')
})
