import { execFileSync } from 'node:child_process'
import t from 'tap'
import { findName, shellWord } from '#src/formats/suggest.js'

t.test('of two names that differ in case, the exact one is meant', async (t) => {
  t.same(
    ['horn', 'Horn', 'HORN', 'corn'].map((typed) => findName(typed, ['Horn', 'horn'])),
    ['horn', 'Horn', 'Horn', undefined],
  )
})

t.test('a suggested name reaches the command as it is', { skip: process.platform === 'win32' }, async (t) => {
  t.equal(shellWord('dbs/été-2.db'), 'dbs/été-2.db')
  for (const name of ['Sax (NL).db', "Jo's horn", 'R&B', `Jo's 12" $5`]) {
    t.equal(execFileSync('sh', ['-c', `printf %s ${shellWord(name)}`], { encoding: 'utf8' }), name)
  }
})
