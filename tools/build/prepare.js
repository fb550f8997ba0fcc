// npm runs this before it packs the project or installs it from git: a clean build, with the library's types.
import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './files.js'

// What was built from a file that has since gone must not be shipped.
rmSync(join(ROOT, 'dist', 'src'), { recursive: true, force: true })
await import('./build.js')

const { default: ts } = await import('typescript')
const { config } = ts.readConfigFile(join(ROOT, 'tsconfig.json'), ts.sys.readFile)
const program = ts.createProgram([join(ROOT, 'src', 'index.ts')], {
  ...ts.convertCompilerOptionsFromJson(config.compilerOptions, ROOT).options,
  configFilePath: join(ROOT, 'tsconfig.json'),
  outDir: join(ROOT, 'dist'),
  declaration: true,
  emitDeclarationOnly: true,
  noEmit: false,
  incremental: false,
  // Checking is the job of `npm run typecheck`, and would slow every install.
  noCheck: true,
})
const { emitSkipped, diagnostics } = program.emit()
if (emitSkipped) {
  const reasons = diagnostics.map(
    ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
  )
  throw new Error(`The type declarations could not be written:\n${reasons.join('\n')}`)
}
