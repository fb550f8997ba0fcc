import js from '@eslint/js'
import globals from 'globals'
import typescript from 'typescript-eslint'
import { ASSEMBLYSCRIPT_FOLDERS } from './tools/build/files.js'
import { coreRules } from './tools/lint/core.js'
import { noCycles } from './tools/lint/cycles.js'
import { layers } from './tools/lint/layers.js'

const ASSEMBLYSCRIPT = ASSEMBLYSCRIPT_FOLDERS.map((folder) => `${folder}/**/*.ts`)

export default typescript.config(
  { ignores: ['dist', 'src/wasm/generated', '.tap'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'prefer-const': 'error', 'max-lines': ['error', 300], 'max-len': ['error', 120] },
  },
  { files: ['test/web/**'], languageOptions: { globals: globals.browser } },
  { files: ASSEMBLYSCRIPT, extends: [typescript.configs.recommended] },
  {
    files: ['{src,tools}/**/*.{ts,tsx}'],
    ignores: ASSEMBLYSCRIPT,
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  ...layers,
  { plugins: { project: { rules: { core: coreRules, 'no-cycles': noCycles } } } },
  { files: ['{src,tools}/**/*.{js,ts,tsx}'], rules: { 'project/core': 'error', 'project/no-cycles': 'error' } },
)
