import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { parseMidi } from 'midi-file'
import t from 'tap'
import { readMono } from '#src/node/audio-files/read.js'
import { takeFolders } from '#src/node/live/takes/take-folders.js'
import { TakeWriter } from '#src/stage/recorder/take-writer.js'
import { RATE, blockRecord } from '#test/block-log.js'
import { scratchFolder } from '#test/cli.js'

const DELAY_SAMPLES = 481
const SETUP = { sampleRateHz: RATE, engineDelaySeconds: DELAY_SAMPLES / RATE, roundTripSeconds: 0, channelCount: 1 }
const clickAt = (place) => (n) => (n === place ? 0.5 : 0)
const newTake = (folder = scratchFolder()) => new TakeWriter(takeFolders(folder).create(), SETUP)
const sendAfter = (take, index, ...message) => take.at(((index + 1) * 128) / RATE).send(...message)
const samplesOf = async (take, name) =>
  (await readMono(join(take.folder.location, name), { onWarning: t.fail })).samples

function eventsOf(take) {
  const { header, tracks } = parseMidi(readFileSync(join(take.folder.location, 'sent.mid')))
  let ticks = 0
  return tracks[0].map((event) => ({ ...event, seconds: (ticks += event.deltaTime) / (2 * header.ticksPerBeat) }))
}

t.test(
  "the tracks start together and are equally long, with the engine's delay taken out and lost blocks filled",
  async (t) => {
    const [take, first, place] = [newTake(), 1000, 30000]
    const signals = { voice: clickAt(128 * first + place), output: clickAt(128 * first + place + DELAY_SAMPLES) }
    for (let index = first; index < first + 375; index++) {
      if (index < first + 50 || index > first + 60) take.addBlock(blockRecord(index, signals))
      if (index === first + 149) sendAfter(take, index, 0x90, 60, 100)
      if (index === first + 299) sendAfter(take, index, 0x80, 60, 64)
      take.flushIfDue()
    }
    take.finish()
    take.close()
    for (const name of ['voice.wav', 'instrument.wav']) {
      const samples = await samplesOf(take, name)
      t.same([samples.length, samples.indexOf(0.5)], [RATE, place], name)
    }
    t.match(eventsOf(take), [
      { type: 'setTempo', microsecondsPerBeat: 500000 },
      { type: 'noteOn', noteNumber: 60, velocity: 100, seconds: 0.4 },
      { type: 'noteOff', noteNumber: 60, seconds: 0.8 },
      { type: 'endOfTrack', seconds: 1 },
    ])
  },
)

t.test('a take that is never finished opens, lacks under a third of a second, and ends its note', async (t) => {
  const take = newTake()
  for (let index = 0; index < 740; index++) {
    take.addBlock(blockRecord(index, { voice: () => 0.25, output: () => 0.25 }))
    if (index === 10)
      for (const message of [
        [0xc0, 56, 0],
        [0xe0, 0, 80],
        [0x90, 64, 90],
      ])
        sendAfter(take, index, ...message)
    take.flushIfDue()
  }
  for (const name of ['voice.wav', 'instrument.wav'])
    t.ok((await samplesOf(take, name)).length > 740 * 128 - RATE / 3, name)
  t.same(
    eventsOf(take).map(({ type }) => type),
    ['setTempo', 'programChange', 'pitchBend', 'noteOn', 'noteOff', 'pitchBend', 'endOfTrack'],
  )
  take.close()
})

t.test('a take never reuses a number, even where there is a gap or a file in the way', async (t) => {
  const folder = scratchFolder()
  mkdirSync(join(folder, 'take-002'))
  writeFileSync(join(folder, 'take-007'), 'mine')
  t.same(
    [newTake(folder), newTake(folder)].map((take) => basename(take.folder.location)),
    ['take-008', 'take-009'],
  )
  t.throws(() => newTake(join(folder, 'take-007')), { name: 'UserError', message: /take-007/ })
})
