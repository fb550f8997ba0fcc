import t from 'tap'
import { ExampleListener, soundsNamed, verdictOn } from '#src/drums/learn.js'
import { keyOfName } from '#src/drums/names.js'
import { beatbox, kitOf, repeated } from '#test/beatbox.js'
import { setupOf } from '#test/hearing.js'

t.test('a drum is known by the names that people give it', async (t) => {
  const names = {
    35: ['35', 'key-35', 'kick key 35'],
    36: ['kick', 'Kick Drum 2', 'BassDrum', 'bass_drum', 'BD', '01-KICK', 'kick (1)', 'kick 40', 'Boom'],
    37: ['rim', 'Rimshot', 'side stick'],
    38: ['snare', 'Snare_01', 'sd', 'my snare copy'],
    42: ['hihat-closed', 'hihat', 'Hi-Hat', 'Closed Hat', 'HH', 'hats', 'hhc', 'CHH'],
    44: ['pedal hi-hat'],
    46: ['hihat-open', 'Open Hi Hat', 'OpenHat', 'openhihat', 'HH_open', 'OHH', 'hho'],
    45: ['tom-low', 'Low Tom'],
    47: ['tom', 'tom-tom', 'mid tom'],
    50: ['HiTom', 'tom1'],
    49: ['crash', 'Crash cymbal'],
    51: ['ride cymbal'],
  }
  for (const [key, list] of Object.entries(names)) for (const name of list) t.equal(keyOfName(name), Number(key), name)
  for (const name of ['take 1', 'custom', 'that', 'bride', '12', '']) t.equal(keyOfName(name), undefined, name)
})

t.test('examples are counted past breaths and a smack of the lips', async (t) => {
  const listener = new ExampleListener(48000, setupOf())
  const others = [[0.1, 'breath', -10], [1.32, 'hihat', -15], [5.2, 'breath', -10]]
  listener.add(beatbox([...repeated('snare'), ...others], { seconds: 6 }).samples)
  const errorsMs = listener.examples.map(({ first }, n) => 1000 * Math.abs(first.seconds - repeated('snare')[n]?.[0]))
  t.equal(errorsMs.length, 10)
  t.ok(Math.max(...errorsMs) < 4)
})

t.test('the verdict names the two sounds that are alike', async (t) => {
  const names = ['kick', 'snare', 'hihat', 'clap']
  t.match(verdictOn(kitOf()), /tells all the sounds apart/)
  t.match(verdictOn(kitOf(names, ['kick', 'snare', 'hihat', 'snare'])), /^It confuses snare and clap \(\d+ of 20/)
})

t.test('names that could make no kit are refused', async (t) => {
  t.throws(() => soundsNamed(['kick', 'Bass drum']), /"kick" and "Bass drum" are one drum/)
  t.throws(() => soundsNamed(['kick', 'kick']), /are one drum/)
  t.throws(() => soundsNamed(['kazoo']), /"kazoo" is not the name of a drum/)
  t.throws(() => soundsNamed(Array.from({ length: 9 }, (_, n) => `${40 + n}`)), /at most 8 sounds/)
})
