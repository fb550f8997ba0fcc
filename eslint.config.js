import js from '@eslint/js'
import globals from 'globals'
import typescript from 'typescript-eslint'

/** These folders run in a worklet, a file render, a test or a browser alike. */
const PORTABLE = ['dsp', 'music', 'voice', 'morph', 'instrument', 'synth', 'midi', 'engine']
const HOSTED = ['builder', 'studio', 'io', 'live', 'ui', 'cli']

export default typescript.config(
  { ignores: ['dist', 'src/generated', '.tap'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'prefer-const': 'error', 'max-lines': ['error', 300], 'max-len': ['error', 120] },
  },
  { files: ['test/ui/**'], languageOptions: { globals: globals.browser } },
  { files: ['{core,kernels}/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['{src,tools}/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: PORTABLE.map((folder) => `src/${folder}/**`),
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'console', 'window', 'document', 'AudioContext'],
      'no-restricted-imports': ['error', {
        patterns: [
          { regex: '^(?!\\.|zod$|fft\\.js$)', message: 'Portable code imports nothing from Node, Web Audio or LMDB.' },
          { regex: `^(\\.\\./)+(${HOSTED.join('|')})/`, message: 'Portable code does not depend on its hosts.' },
        ],
      }],
    },
  },
)
