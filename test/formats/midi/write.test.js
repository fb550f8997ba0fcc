// Our writer against another reader.
import fc from 'fast-check'
import { parseMidi } from 'midi-file'
import t from 'tap'
import { encodeMidiFile } from '#src/formats/midi/write.js'
import { MidiLog } from '#src/midi/log.js'

function timed(bytes) {
  const {
    header,
    tracks: [events],
  } = parseMidi(bytes)
  const secondsPerTick = events.find(({ type }) => type === 'setTempo').microsecondsPerBeat / 1e6 / header.ticksPerBeat
  let ticks = 0
  return events.map((event) => ({ ...event, seconds: (ticks += event.deltaTime) * secondsPerTick }))
}

t.test('messages keep their order and their times to a millisecond, at any tempo and after any silence', async (t) => {
  const gapSeconds = fc.oneof(
    fc.constant(0),
    fc.double({ min: 0, max: 2, noNaN: true }),
    fc.integer({ min: 0, max: 80000 }),
  )
  const property = fc.property(
    fc.array(fc.tuple(gapSeconds, fc.boolean(), fc.nat(127))),
    fc.integer({ min: 32, max: 400 }),
    (steps, bpm) => {
      const log = new MidiLog()
      const times = steps.map(([gap, isShort, value]) => {
        log.timeSeconds += gap
        log.send(isShort ? 0xd3 : 0xb3, value, isShort ? 0 : 9)
        return log.timeSeconds
      })
      const read = timed(encodeMidiFile(log, { bpm })).filter(({ meta }) => !meta)
      return (
        read.length === steps.length &&
        read.every(
          ({ seconds, channel, amount, controllerType }, i) =>
            Math.abs(seconds - times[i]) < 0.001 &&
            channel === 3 &&
            (steps[i][1] ? amount : controllerType) === steps[i][2],
        )
      )
    },
  )
  t.doesNotThrow(() => fc.assert(property, { seed: 1 }))
})

t.test('the file has a name, a tempo and a key, and lasts as long as the log', async (t) => {
  const log = Object.assign(new MidiLog(), { timeSeconds: 3 })
  t.match(
    timed(encodeMidiFile(log, { bpm: 100, name: 'x'.repeat(200), keySignature: { sharps: -3, mode: 'minor' } })),
    [
      { type: 'trackName', text: /^x{200}$/ },
      { type: 'setTempo', microsecondsPerBeat: 600000 },
      { type: 'keySignature', key: -3, scale: 1 },
      { type: 'endOfTrack', deltaTime: 5 * 960 },
    ],
  )
})
