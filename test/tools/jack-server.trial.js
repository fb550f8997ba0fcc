import { readFileSync } from 'node:fs'
import t from 'tap'
import { needs } from '#test/cli.js'
import { JackServer } from '#tools/soak/jack-server.js'

const isRegistered = ({ env }) => readFileSync('/dev/shm/jack-shm-registry').includes(`:${env.JACK_DEFAULT_SERVER}:`)

t.test("a server that died gives back its place among the computer's eight", needs('jackd'), async (t) => {
  const jack = new JackServer('patient')
  await jack.start()
  await jack.crash()
  t.ok(isRegistered(jack))
  await jack.stop()
  t.notOk(isRegistered(jack))
})
