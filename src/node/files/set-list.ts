import { type Programs, programsOf, setListSchema } from '../../stage/set-list.js'
import { pathFrom, readVersionedJson } from './json-file.js'
import { isJsonPath } from './user-files.js'

/** A set list's programs. A preset's path counts from the list's own folder. */
export async function readSetList(path: string): Promise<Programs> {
  const programs = programsOf(await readVersionedJson(path, setListSchema, 'set list'), path)
  return new Map([...programs].map(([number, name]) => [number, isJsonPath(name) ? pathFrom(path, name) : name]))
}
