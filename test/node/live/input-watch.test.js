import t from 'tap'
import { InputWatch } from '#src/node/live/input-watch.js'
import { until } from '#test/play.js'

/** Watches a microphone that this computer does not have, through these lengths of exact silence. */
function watch(...deadSeconds) {
  const told = []
  const audio = { inputName: 'Unplugged USB', devices: { system: 'ALSA', inputs: [{ name: 'Unplugged USB' }] } }
  const watcher = new InputWatch(
    audio,
    (notice) => told.push(notice),
    (reason) => told.push(`lost: ${reason}`),
  )
  for (const seconds of deadSeconds) watcher.update(seconds)
  return told
}

t.test('a microphone that has never been heard is reported once as muted', async (t) => {
  t.match(watch(1, 3, 5, 9), { length: 1, 0: /"Unplugged USB": it is muted/ })
})

t.test('one that falls silent and has left the list of devices is lost', async (t) => {
  const told = watch(0, 0.5, 1.5, 9)
  await until(() => told.length > 0)
  t.same(told, ['lost: The microphone has gone.'])
})
