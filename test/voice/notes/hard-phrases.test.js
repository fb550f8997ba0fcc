// The kinds of singing that go wrong in voice to MIDI, from a whole take and live, and that the bass hears them alike.
import t from 'tap'
import { HARD_PHRASES, inRoom } from '#test/hard-phrases.js'
import { hear, onsetsOf } from '#test/hearing.js'
import { MODES, START_SECONDS, heard, keysOf, oneBreath, voiceOf } from '#test/midi.js'

for (const [kind, phrases] of Object.entries(HARD_PHRASES)) {
  t.test(kind, async (t) => {
    for (const { name, notes, keys, room } of phrases) {
      const dry = voiceOf(notes, { seconds: notes.at(-1).endSeconds + (room ? 0.8 : 0.3) })
      const voice = room ? inRoom(dry, room) : dry
      for (const [mode, options] of MODES) t.same(keysOf(await heard(voice, options)), keys, `${name}, ${mode}`)
      t.equal(onsetsOf(hear(voice)).length, notes.length, `${name}: a pluck for each syllable`)
    }
  })
}

t.test('a wide vibrato that starts upward is one note, though live it may take the key above', async (t) => {
  const keyAt = (seconds) => 64 + 1.3 * Math.sin(2 * Math.PI * 5.5 * seconds)
  const voice = voiceOf(oneBreath(1.6, keyAt))
  t.same(keysOf(await heard(voice)), [64])
  const live = await heard(voice, { asLive: true })
  t.match(keysOf(live).join(), /^6[45]$/)
  t.ok(Math.abs(live.pitchAt(START_SECONDS + 1.05) - keyAt(1.04)) < 0.4, 'and the bend follows the voice')
})
