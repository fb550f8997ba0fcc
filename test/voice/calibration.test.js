import t from 'tap'
import { calibrate } from '#src/voice/calibration.js'
import { VOWELS, sing } from '#src/voice/demo/singer.js'
import { singerProfileSchema } from '#src/voice/profile.js'
import { cents, near, note, under } from '#test/hearing.js'

const ROOM = { sampleRateHz: 16000, noiseDb: -66 }

t.test('a profile holds the room, the levels, the range and the vowels', async (t) => {
  const profile = calibrate(sing([
    note(2, 1.5, 147, { levelDb: -38 }),
    note(4, 1.5, 196, { levelDb: -12 }),
    note(6, 3, (seconds) => 98 * 2 ** Math.min(2, Math.max(0, seconds - 0.5)), { levelDb: -22, vowel: 'e' }),
    ...['i', 'a', 'u'].map((vowel, i) => note(10 + 1.5 * i, 1, 110, { vowel })),
  ], ROOM))
  t.same(singerProfileSchema.parse(profile), profile)
  near(t, profile.noiseFloorDb, -66, 2, 'noise floor')
  near(t, profile.softDb, -38, 1, 'soft')
  near(t, profile.loudDb, -12, 1, 'loud')
  under(t, Math.max(cents(profile.lowestHz, 98), cents(profile.highestHz, 392)), 30, 'range, cents')
  for (const [vowel, { f1Hz, f2Hz }] of Object.entries(profile.vowels)) {
    near(t, f1Hz / VOWELS[vowel][0], 1, 0.15, `F1 of ${vowel}, as a share`)
    near(t, f2Hz / VOWELS[vowel][1], 1, 0.15, `F2 of ${vowel}, as a share`)
  }
})

t.test('one even note still gives a usable profile, with no vowels', async (t) => {
  const profile = calibrate(sing([note(0, 2, 220)], { ...ROOM, seconds: 2 }))
  t.ok(singerProfileSchema.safeParse(profile).success)
  t.match(profile, { softDb: -32, loudDb: -20 })
  t.equal(profile.vowels, undefined)
})

t.test('a take without singing is refused', async (t) => {
  t.throws(() => calibrate(sing([], { ...ROOM, seconds: 3 })), { name: 'UserError', message: /too little singing/ })
})

t.test('a version 1 profile opens, and one that would divide by nothing does not', async (t) => {
  const profile = {
    formatVersion: 1, noiseFloorDb: -64, softDb: -35, loudDb: -12, lowestHz: 98, highestHz: 392,
    vowels: { i: { f1Hz: 290, f2Hz: 2250 }, a: { f1Hz: 730, f2Hz: 1150 }, u: { f1Hz: 320, f2Hz: 780 } },
  }
  t.same(singerProfileSchema.parse(profile), profile)
  t.same(singerProfileSchema.safeParse({ ...profile, softDb: -12 }).error.issues[0].path, ['loudDb'])
  t.notOk(singerProfileSchema.safeParse({ ...profile, formatVersion: 2 }).success)
})
