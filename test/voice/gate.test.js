import t from 'tap'
import { VoiceAnalyzer } from '#src/voice/analyzer.js'
import { calibrate } from '#src/voice/calibration.js'
import { sing } from '#src/voice/demo/singer.js'
import {
  between, changed, frameAt, hear, near, noiseSource, note, onsetsOf, setupOf, under, voicedOf,
} from '#test/hearing.js'

const RATE = { sampleRateHz: 8000 }
const silence = (seconds) => sing([], { ...RATE, seconds })
const tune = (start, levelDb) => [262, 294, 330, 349].map((hz, i) => note(start + 0.5 * i, 0.4, hz, { levelDb }))

t.test('singing is found at any gain, from the very first sample', async (t) => {
  for (const [levelDb, limitMs] of [
    [-6, 25],
    [-20, 25],
    [-48, 110],
    [-60, 130],
  ]) {
    const onsets = onsetsOf(hear(sing(tune(0, levelDb), { ...RATE, noiseDb: -90 })))
    t.equal(onsets.length, 4, `${levelDb} dB`)
    under(t, 1000 * onsets[0].knownAtSeconds, limitMs, 'the first note, ms')
    under(t, 1000 * (onsets[1].knownAtSeconds - 0.5), 22, 'the second note, ms')
  }
})

t.test('steady noise is no voice, even after digital silence', async (t) => {
  for (const [name, pole] of [
    ['white', 0],
    ['dull', 0.8],
    ['rumble', 0.98],
  ]) {
    for (const fromSeconds of [0, 0.3]) {
      const noise = noiseSource(-40, pole)
      t.equal(
        voicedOf(hear(changed(silence(8), (_, seconds) => (seconds < fromSeconds ? 0 : noise())))).length,
        0,
        `${name} from ${fromSeconds} s`,
      )
    }
  }
})

t.test('mains buzz is no voice, before or after singing', async (t) => {
  for (const mainsHz of [50, 60, 49.95]) {
    const buzz = (seconds) =>
      [0.5, 1, 0.7, 0.3].reduce(
        (sum, gain, k) => sum + gain * Math.sin(2 * Math.PI * (k + 1) * mainsHz * seconds + k),
        0,
      )
    const frames = hear(
      changed(sing(tune(1, -24), { ...RATE, seconds: 20, noiseDb: -80 }), (x, seconds) => x + 0.004 * buzz(seconds)),
    )
    t.equal(onsetsOf(frames).length, 4, `${mainsHz} Hz`)
    t.equal(voicedOf([...between(frames, 0, 1), ...between(frames, 3.1, 20)]).length, 0)
  }
})

t.test('a long note does not become the noise floor', async (t) => {
  for (const long of [
    note(0, 20, 220, { levelDb: -48 }),
    note(0, 20, 200),
    note(0, 20, 147, { levelDb: -40, breathiness: 0.6 }),
  ]) {
    const frames = between(hear(sing([long], { ...RATE, noiseDb: -80 })), 0.2, 19.9)
    t.equal(voicedOf(frames).length, frames.length, `${long.pitchHz} Hz`)
  }
})

t.test('a soft note is heard straight after a loud one', async (t) => {
  const onsets = onsetsOf(
    hear(sing([note(0.3, 0.5, 220, { levelDb: -12 }), note(1, 0.5, 220, { levelDb: -36 })], { ...RATE, noiseDb: -80 })),
  )
  t.equal(onsets.length, 2)
  under(t, 1000 * (onsets[1].knownAtSeconds - 1), 45, 'ms')
})

t.test('a fixed gate passes what is over it, and nothing else', async (t) => {
  const frames = hear(sing([...tune(0.3, -33), ...tune(2.5, -27)], { ...RATE, noiseDb: -80 }), { gateDb: -30 })
  t.same(
    onsetsOf(frames).map(({ knownAtSeconds }) => Math.floor(2 * knownAtSeconds)),
    [5, 6, 7, 8],
  )
  t.equal(frames.at(-1).gateDb, -30)
})

/** Notes sung over a keyboard and drums at about -36 dB, which play between two times. */
function withBand(notes, fromSeconds = 0, toSeconds = Infinity) {
  const hiss = noiseSource(-33)
  return changed(sing(notes, { ...RATE, noiseDb: -80 }), (x, seconds) => {
    if (seconds < fromSeconds || seconds > toSeconds) return x
    const beat = seconds % 0.5,
      hz = [196, 247, 147, 330][Math.floor(2 * seconds) % 4]
    const keyboard =
      0.02 * Math.exp(-beat) * (Math.sin(2 * Math.PI * hz * beat) + 0.5 * Math.sin(4 * Math.PI * hz * beat))
    const drums = Math.exp(-30 * beat) * (0.025 * Math.sin(2 * Math.PI * 70 * beat) + hiss())
    return x + keyboard + drums
  })
}

t.test('with no setting, a band is learnt, and starts no note in a minute of rest', async (t) => {
  for (const [name, starts] of [
    ['from its introduction', [3]],
    ['between phrases', [0, 3, 6, 9]],
  ]) {
    const rest = starts.at(-1) + 2
    const frames = hear(withBand([...starts, rest + 60].flatMap((start) => tune(start, -16))))
    t.equal(voicedOf(between(frames, rest + 0.1, rest + 60)).length, 0, name)
    t.equal(onsetsOf(between(frames, rest + 60, rest + 62)).length, 4, 'and the singer is heard again')
  }
})

t.test('once the band stops, singing as soft as it was is heard', async (t) => {
  const frames = hear(withBand([...tune(3, -16), ...tune(7, -36)], 0, 6))
  t.equal(onsetsOf(between(frames, 7, 9)).length, 4)
})

t.test('soft singing is not taken for a band, before, among or after loud phrases', async (t) => {
  const levelsDb = [-36, -36, -16, -36, -16, -36, -16, -36, -16, ...Array(30).fill(-36)]
  const frames = hear(
    sing(
      levelsDb.flatMap((levelDb, i) => tune(0.3 + 2 * i, levelDb)),
      { ...RATE, noiseDb: -70 },
    ),
  )
  t.equal(onsetsOf(frames).length, 4 * levelsDb.length)
})

t.test('a setting keeps out a band that there was no time to learn', async (t) => {
  const stage = withBand([...tune(0, -16), ...tune(62, -16)])
  const singer = calibrate(sing([...tune(1, -24), ...tune(3, -12)], { ...RATE, noiseDb: -60 }))
  for (const [name, settings] of Object.entries({
    gate: { gateDb: -28 },
    sensitivity: { sensitivity: 0 },
    profile: { singer },
  })) {
    const frames = hear(stage, settings)
    t.equal(voicedOf(between(frames, 2, 62)).length, 0, `with a ${name}`)
    t.equal(onsetsOf(between(frames, 62, 64)).length, 4, 'and the singer is heard again')
  }
})

/** Runs the analyser with a sine wave for an instrument, whose output comes back into the microphone. */
function perform({ samples, sampleRateHz }, { couplingDb, instrumentDb }) {
  const analyzer = new VoiceAnalyzer(sampleRateHz, setupOf()),
    { frame } = analyzer,
    frames = []
  const output = new Float32Array(samples.length),
    input = new Float32Array(1),
    delay = 0.01 * sampleRateHz
  let phase = 0,
    gain = 0,
    hz = 0,
    power = 1e-12
  for (let n = 0; n < samples.length; n++) {
    input[0] = samples[n] + 10 ** (couplingDb / 20) * (output[n - delay] ?? 0)
    if (analyzer.process(input, 0, 1)) frames.push({ ...frame })
    hz = frame.promptPitchHz || hz
    gain += ((frame.promptPitchHz > 0 ? 10 ** (instrumentDb(frame) / 20) : 0) - gain) / (0.015 * sampleRateHz)
    phase += (2 * Math.PI * hz) / sampleRateHz
    output[n] = Math.SQRT2 * gain * Math.sin(phase)
    power += (output[n] ** 2 - power) / (0.02 * sampleRateHz)
    analyzer.outputLevelDb = 10 * Math.log10(power + 1e-12)
  }
  return frames
}

const INSTRUMENTS = { blown: ({ dynamics }) => -36 + 26 * dynamics, plucked: () => -14 }

for (const [name, instrumentDb] of Object.entries(INSTRUMENTS)) {
  t.test(`speakers do not keep a ${name} note going`, async (t) => {
    const frames = perform(
      sing([note(0.3, 1, 220, { levelDb: -16 }), note(3, 1, 262, { levelDb: -20 })], {
        ...RATE,
        seconds: 6,
        noiseDb: -75,
      }),
      { couplingDb: -20, instrumentDb },
    )
    t.equal(voicedOf([...between(frames, 1.8, 3), ...between(frames, 4.5, 6)]).length, 0)
    for (const sung of [between(frames, 0.35, 1.25), between(frames, 3.05, 3.95)])
      t.equal(voicedOf(sung).length, sung.length, 'and the singing is whole')
  })

  t.test(`on headphones, a ${name} instrument far louder than the microphone mutes nothing`, async (t) => {
    const notes = [note(0.3, 1, 220, { levelDb: -40 }), note(1.5, 3, 262, { levelDb: (seconds) => -40 - 5 * seconds })]
    const frames = perform(sing(notes, { ...RATE, noiseDb: -85 }), { couplingDb: -100, instrumentDb })
    for (const sung of [between(frames, 0.35, 1.25), between(frames, 1.55, 4.45)])
      t.equal(voicedOf(sung).length, sung.length)
  })
}

t.test('a first note that is wrongly taken for feedback comes back, and is not cut again', async (t) => {
  const take = sing([note(0.3, 5, 220, { levelDb: (seconds) => (seconds < 1 ? -36 : -45) })], { ...RATE, noiseDb: -85 })
  const frames = between(perform(take, { couplingDb: -100, instrumentDb: INSTRUMENTS.plucked }), 0.35, 5.2)
  under(t, (frames.length - voicedOf(frames).length) * 2.6, 200, 'ms lost')
  near(t, frameAt(frames, 5).promptPitchHz, 220, 1, 'the pitch at the end')
})
