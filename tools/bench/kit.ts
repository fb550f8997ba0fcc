import { fitKit } from '../../src/drums/fit.js'
import { drumSoundsAt } from '../../src/drums/sounds.js'
import { loadDrumSounds } from '../../src/node/files/drum-sounds.js'
import { readKit } from '../../src/node/files/kits.js'
import { packagePath } from '../../src/node/files/package-path.js'
import type { AudioOrder } from '../../src/stage/audio/orders.js'

/** What has an audio thread listen for a kit of four sounds, with the drums ready to play. */
export async function kitOrders(sampleRateHz: number): Promise<AudioOrder[]> {
  const kit = await readKit(packagePath('test', 'drums', 'version-1.json'))
  const { samples } = drumSoundsAt(await loadDrumSounds(), sampleRateHz)
  const drums = samples.map((own, key): AudioOrder => ({ kind: 'drum', key, samples: own }))
  return [...drums, { kind: 'kit', model: fitKit(kit, sampleRateHz) }]
}
