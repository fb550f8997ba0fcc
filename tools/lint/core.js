// Shows in the linter what the build would refuse in the core, and keeps the core's mark to the files that it reaches.
import { MARK, reachedModules } from '../build/core/core.js'
import { refusalsOf } from '../build/core/refusals.js'

/** As the files stood on disk when the linter started. */
const modules = await reachedModules()

/** @type {import('eslint').Rule.RuleModule} */
export const coreRules = {
  create: (context) => ({
    Program() {
      const [module, first] = [modules.get(context.filename), context.sourceCode.lines[0]]
      const refusals = module ? refusalsOf(module) : []
      if (module && first !== MARK) refusals.push({ line: 1, reason: `this file is in the core. Begin it: ${MARK}` })
      if (!module && first.startsWith('// @core')) refusals.push({ line: 1, reason: 'this file is not in the core.' })
      for (const { line, reason } of refusals) context.report({ loc: { line, column: 0 }, message: reason })
    },
  }),
}
