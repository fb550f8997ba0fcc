// Import this before a test, and its engines and analysers run the checked core:
//   node --import ./test/support/checked-core.js test/engine/engine.test.js
import { adoptCore } from '#src/wasm/core.js'
import { checkedCore } from '../../tools/build/core/core.js'

adoptCore(new WebAssembly.Module(Buffer.from(await checkedCore(), 'base64')))
