// Windows' audio devices. Their COM objects are few, and go with the process.
import type { Direction } from '../../protocol.js'
import type { NativeDevice, NativeDevices } from '../duplex.js'
import { koffi } from '../koffi.js'
import { type ComPointer, clearVariant, create, free, guid, method, resultOf } from './com.js'

const FLOW: Record<Direction, number> = { output: 0, input: 1 }
const [ACTIVE, CONSOLE_ROLE, READ_ONLY] = [1, 0, 0]
const FRIENDLY_NAME = Buffer.concat([guid('a45c254e-df1c-4efd-8020-67d146a850e0'), Buffer.from([14, 0, 0, 0])])
/** The size of a PROPVARIANT, and where its value lies. */
const VARIANT = { bytes: 24, value: 8 }

const enumerator = create(guid('bcde0395-e52f-467c-8e3d-c4579291692e'), guid('a95664d2-9614-4f35-a746-de8db63617e6'))
const enumAudioEndpoints = method(enumerator, 3, 'int, uint32_t, _Out_ void **')
const getDefaultAudioEndpoint = method(enumerator, 4, 'int, int, _Out_ void **')
const getDevice = method(enumerator, 5, 'str16, _Out_ void **')

function describe(endpoint: ComPointer): NativeDevice {
  const openPropertyStore = method(endpoint, 4, 'uint32_t, _Out_ void **')
  const getId = method(endpoint, 5, '_Out_ void **')
  const getValue = method(resultOf(openPropertyStore, READ_ONLY), 5, 'void *, void *')
  const [variant, idText] = [Buffer.alloc(VARIANT.bytes), resultOf(getId)]
  getValue(FRIENDLY_NAME, variant)
  const id = koffi.decode.string16(idText)
  const name = (koffi.decode(variant, VARIANT.value, 'str16') as string | null) ?? id
  clearVariant(variant)
  free(idText)
  return { name, id }
}

function list(direction: Direction): NativeDevice[] {
  const collection = resultOf(enumAudioEndpoints, FLOW[direction], ACTIVE)
  const getCount = method(collection, 3, '_Out_ uint32_t *')
  const item = method(collection, 4, 'uint32_t, _Out_ void **')
  const count = new Uint32Array(1)
  getCount(count)
  return Array.from({ length: count[0] }).flatMap((_, index) => {
    try {
      return describe(resultOf(item, index))
    } catch {
      // Its driver is at fault, or it has just been unplugged. The others are still of use.
      return []
    }
  })
}

export function listDevices(): NativeDevices {
  return { system: 'WASAPI', inputs: list('input'), outputs: list('output') }
}

/** @param id Empty for the default. */
export function endpointOf(direction: Direction, id: string): ComPointer {
  return id ? resultOf(getDevice, id) : resultOf(getDefaultAudioEndpoint, FLOW[direction], CONSOLE_ROLE)
}
