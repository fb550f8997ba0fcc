// The project's own rules for the linter: layers, cycles and the core's mark.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Linter } from 'eslint'
import t from 'tap'
import { ROOT, filesIn } from '../../tools/build/files.js'
import { coreRules } from '../../tools/lint/core.js'
import { cycleOf } from '../../tools/lint/cycles.js'
import { layers } from '../../tools/lint/layers.js'

const mark = { files: ['**/*.ts'], plugins: { own: { rules: { coreRules } } }, rules: { 'own/coreRules': 'error' } }
const config = [...layers, mark]
const complaints = (file, code) =>
  new Linter({ cwd: ROOT }).verify(code, config, join(ROOT, 'src', file)).map(({ message }) => message).join()

t.test('a folder imports only from the rows above its own', async (t) => {
  for (const [file, code] of [
    ['synth/new.ts', "import '../dsp/fft.js'; import './note.js'; import '../errors.js'"],
    ['formats/new.ts', "import 'fflate'"],
    ['node/live/new.ts', "import 'node:fs'; import '../../stage/any.js'; process.exit()"],
  ]) t.equal(complaints(file, code), '', code)
  for (const [file, code, message] of [
    ['dsp/new.ts', "import '../synth/note.js'", 'dsp may not import from synth'],
    ['synth/new.ts', "export * from '../voice/frame.js'", 'synth may not import from voice'],
    ['node/live/new.ts', "await import('../../cli/main.js')", 'node may not import from cli'],
    ['stage/new.ts', "import 'node:fs'", 'stage runs in a browser too'],
    ['web/app/new.ts', "import 'lmdb'", 'web runs in a browser too'],
    ['engine/new.ts', "import 'fflate'", 'may not import fflate'],
    ['formats/new.ts', 'Buffer.alloc(1)', "Unexpected use of 'Buffer'"],
    ['utils/new.ts', "import '../dsp/fft.js'", 'is in no row'],
  ]) t.match(complaints(file, code), message, code)
})

t.test('a cycle is found, through types and late imports too', async (t) => {
  const folder = t.testdir({
    'a.ts': "import { b } from './b.js'\nimport { leaf } from './leaf.js'",
    'b.ts': "import type { C } from './c.js'\nimport { leaf } from './leaf.js'",
    'c.tsx': "await import('./a.js')",
    'leaf.ts': "// import './a.js'\nimport 'zod'",
  })
  t.same(cycleOf(join(folder, 'a.ts'), './b.js'), ['b.ts', 'c.tsx', 'a.ts'].map((name) => join(folder, name)))
  t.equal(cycleOf(join(folder, 'a.ts'), './leaf.js'), undefined)
})

t.test('the mark stands on the files that the core reaches, and on no other', async (t) => {
  const [line] = readFileSync(join(ROOT, 'src/dsp/ramp.ts'), 'utf8').split('\n')
  t.equal(complaints('dsp/ramp.ts', line), '')
  t.match(complaints('dsp/ramp.ts', ''), 'this file is in the core')
  t.match(complaints('dsp/new.ts', line), 'this file is not in the core')
})

t.test('each exported class or type has a name of its own', async (t) => {
  // The runtime's modules stand in for others, under the same names.
  const paths = filesIn('src').filter((path) => /\.tsx?$/.test(path) && !/[\\/]wasm[\\/]runtime[\\/]/.test(path))
  const names = paths.flatMap((path) =>
    readFileSync(path, 'utf8').match(/(?<=^export (?:class|interface|type|enum) )\w+/gm) ?? [])
  t.ok(names.length > 300)
  t.same(names.filter((name, i) => names.indexOf(name) < i), [])
})
