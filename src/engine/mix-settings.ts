import * as z from 'zod'

/** What is heard beside the instrument, and how loud. */
export const mixSettings = z.object({
  unvoiced: z
    .enum(['mute', 'pass'])
    .default('mute')
    .meta({ flag: '--unvoiced <mode>', title: 'Unvoiced', description: 'whether consonants and breath are heard' }),
  dry: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .meta({ flag: '--dry <x>', title: 'Dry voice', description: 'how much of the voice itself is heard' }),
  room: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .meta({ flag: '--room <x>', title: 'Room', description: 'how much of a small room is heard' }),
  volumeDb: z
    .number()
    .min(-60)
    .max(12)
    .default(0)
    .meta({ flag: '--volume <db>', title: 'Volume', description: 'the output level' }),
  mute: z.boolean().default(false).meta({ title: 'Mute', description: 'no sound and no MIDI notes' }),
  bypass: z
    .boolean()
    .default(false)
    .meta({ title: 'Bypass', description: 'the voice alone, for talking to the audience' }),
})
