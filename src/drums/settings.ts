import * as z from 'zod'

export const kitSettings = z.object({
  kitMode: z.enum(['both', 'drums', 'notes']).default('both').meta({
    flag: '--kit-mode <mode>', title: 'Voice plays',
    description: 'with a kit, whether the voice plays drums, notes or both',
  }),
  drumVolumeDb: z.number().min(-30).max(12).default(0).meta({
    flag: '--drum-volume <db>', title: 'Drum volume', description: "the drums' level against the instrument's",
  }),
})
export type KitSettings = z.infer<typeof kitSettings>
