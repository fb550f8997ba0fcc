import { BasicInstrument, BasicPreset, BasicSoundBank, EmptySample, GeneratorTypes } from 'spessasynth_core'
import t from 'tap'
import { parseBank, samplesOfProgram } from '#src/builder/sources/bank.js'

/** The regions of the one sample of an SF2 that has these zones. Each is its ranges and its generators. */
async function regionsFor(zones, presetZone = {}) {
  const [bank, sample, instrument] = [new BasicSoundBank(), new EmptySample(), new BasicInstrument()]
  const preset = new BasicPreset(bank)
  sample.setAudioData(new Float32Array(100_000).fill(0.1), 22_050)
  Object.assign(sample, { name: 'horn', originalKey: 60, loopStart: 1000, loopEnd: 2000 })
  for (const { velRange, keyRange, ...generators } of zones) {
    const zone = Object.assign(instrument.createZone(sample), velRange && { velRange }, keyRange && { keyRange })
    for (const [name, value] of Object.entries(generators)) zone.setGenerator(GeneratorTypes[name], value)
  }
  Object.assign(preset.createZone(instrument), presetZone)
  bank.addSamples(sample)
  bank.addInstruments(instrument)
  bank.addPresets(preset)
  return samplesOfProgram(await parseBank(bank.writeSF2(), 'a.sf2'), 'a.sf2', {}).at(0)?.regions
}

t.test('zones that play separate stretches of one sample are separate notes, each with its own loop', async (t) => {
  const second = {
    startAddrsCoarseOffset: 2, startAddrsOffset: 4, overridingRootKey: 67, sampleModes: 3,
    startloopAddrsCoarseOffset: 2, startloopAddrsOffset: -6, endloopAddrsCoarseOffset: 2, endloopAddrsOffset: 464,
  }
  t.match(await regionsFor([second, { endAddrsCoarseOffset: -1, endAddrOffset: -2232, coarseTune: 12 }]), [
    { key: 48, startFrame: 0, endFrame: 65_000, loop: null },
    { key: 67, startFrame: 65_540, endFrame: undefined, loop: { startFrame: 66_530, endFrame: 68_000 } },
  ])
})

t.test('zones that play the same stretch are one note, over all their velocities', async (t) => {
  const regions = await regionsFor([{ velRange: { min: 0, max: 31 } }, { velRange: { min: 32, max: 95 } }])
  t.same(regions.map(({ velocity }) => velocity), [95 / 254])
})

t.test("a zone outside its preset's range is never played", async (t) => {
  const zones = [{ keyRange: { min: 0, max: 59 } }]
  t.equal(await regionsFor(zones, { keyRange: { min: 60, max: 127 } }), undefined)
  t.match(await regionsFor(zones, { velRange: { min: 100, max: 127 } }), [{ velocity: 227 / 254 }])
})
