import t from 'tap'
import { unstalledMs } from '#tools/soak/stalls.js'

t.test('a late block is excused only the time in which a core was stopped, counted once', async (t) => {
  const spans = (...pairs) => pairs.map(([fromMs, toMs]) => ({ fromMs, toMs }))
  const [late] = spans([100, 110])
  t.equal(unstalledMs(late, spans([90, 99], [111, 130])), 10)
  t.equal(unstalledMs(late, spans([103, 106], [95, 101], [102, 105], [109, 120])), 4)
})
