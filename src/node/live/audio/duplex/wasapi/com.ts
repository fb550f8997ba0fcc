// Calls to Windows' COM objects.
import { UserError } from '../../../../../errors.js'
import { koffi } from '../koffi.js'

export type ComPointer = bigint
export type ComMethod = (...values: unknown[]) => void

export const IN_PROCESS = 1
const MULTITHREADED = 0
/** The failures that a user can do something about. */
const REASONS: Record<string, string> = {
  '80070005': "access is denied: allow desktop apps the microphone in Windows' privacy settings",
  '80070490': 'there is no such device',
  '88890004': 'the device has gone, or its settings have changed',
  '8889000a': 'another program has it to itself',
  '88890010': "Windows' audio service is not running",
}

const ole32 = koffi.load('ole32.dll')
const createInstance = ole32.func('int __stdcall CoCreateInstance(void *, void *, uint32_t, void *, _Out_ void **)')
export const free: ComMethod = ole32.func('void __stdcall CoTaskMemFree(void *)')
export const clearVariant: ComMethod = ole32.func('int __stdcall PropVariantClear(void *)')
ole32.func('int __stdcall CoInitializeEx(void *, uint32_t)')(null, MULTITHREADED)

function check(result: number): void {
  if (result >= 0) return
  const code = (result >>> 0).toString(16)
  throw new UserError(REASONS[code] ?? `Windows' audio failed with error 0x${code}`)
}

/** A GUID as it lies in memory, where its first three groups are little-endian. */
export function guid(text: string): Buffer {
  const groups = text.split('-').map((group) => Buffer.from(group, 'hex'))
  return Buffer.concat(groups.map((bytes, place) => (place < 3 ? bytes.reverse() : bytes)))
}

/** Calls with one more argument, and returns what was put there. */
export function resultOf<Result = ComPointer>(call: ComMethod, ...values: unknown[]): Result {
  const place = [null]
  call(...values, place)
  return place[0] as Result
}

/**
 * One of an object's methods, which throws when it fails.
 * @param slot Its place in the interface's table, where IUnknown's three come first.
 * @param parameters As in C.
 */
export function method(object: ComPointer, slot: number, parameters = ''): ComMethod {
  const types = parameters.split(', ').filter(Boolean)
    .map((type) => (type.startsWith('_Out_ ') ? koffi.out(type.slice('_Out_ '.length)) : type))
  const address = koffi.decode(koffi.decode(object, 'void *'), slot * koffi.sizeof('void *'), 'void *') as ComPointer
  const prototype = koffi.proto('__stdcall', null, 'int', ['void *', ...types])
  const call = koffi.decode(address, prototype) as (...values: unknown[]) => number
  return (...values) => check(call(object, ...values))
}

export function create(classId: Buffer, interfaceId: Buffer): ComPointer {
  return resultOf((place) => check(createInstance(classId, null, IN_PROCESS, interfaceId, place) as number))
}
