import { setImmediate as nextTurn } from 'node:timers/promises'
import t from 'tap'
import { z } from 'zod'
import { UserError } from '#src/errors.js'
import { EventStream } from '#src/node/server/event-stream.js'
import { MAX_MESSAGE_BYTES } from '#src/node/server/guards.js'
import { action, query } from '#src/node/server/route.js'
import { servePage } from '#src/node/server/server.js'
import { ask, openStream, until } from '#test/http.js'

const PAGE = 'web/performer'
const received = []
let runningSources = 0
const events = new EventStream(() => {
  runningSources++
  return () => runningSources--
})
const { url, close } = await servePage(PAGE, {
  '/api/name': query(() => 'trumpet'),
  '/api/level': action(z.strictObject({ db: z.number().max(0) }), (message) => received.push(message)),
  '/api/refuse': action(z.object({}), () => Promise.reject(new UserError('the disk is full'))),
  '/api/bug': action(z.object({}), () => null.field),
  '/api/events': events,
}, {})
t.teardown(close)
const { port, hostname } = new URL(url)
const message = { db: -6 }
const statusOf = async (path, options) => (await ask(url, path, options)).status

t.test('serves the page on loopback, under a policy that allows nothing from elsewhere', async (t) => {
  t.equal(hostname, '127.0.0.1')
  const { status, headers } = await ask(url, '/')
  t.equal(status, 200)
  t.match(headers['content-type'], 'text/html')
  t.match(headers['content-security-policy'], "default-src 'none'")
  t.notMatch(headers['content-security-policy'], /unsafe|\*|https?:/)
  t.notOk(headers['access-control-allow-origin'])
  t.equal(await statusOf('/', { headers: { host: `localhost:${port}` } }), 200)
})

t.test('refuses any other Host', async (t) => {
  for (const host of [`other.test:${port}`, `localhost.other.test:${port}`, 'localhost', '127.0.0.1:1']) {
    t.equal(await statusOf('/', { headers: { host } }), 403, host)
    t.equal(await statusOf('/api/level', { message, headers: { host, origin: `http://${host}` } }), 403, host)
  }
  t.same(received, [])
})

t.test('refuses any other Origin, and a message with none', async (t) => {
  for (const origin of ['http://other.test', 'null', 'http://127.0.0.1:1', `https://127.0.0.1:${port}`]) {
    t.equal(await statusOf('/api/level', { message, headers: { origin } }), 403, origin)
    t.equal(await statusOf('/api/name', { headers: { origin } }), 403, origin)
  }
  t.equal(await statusOf('/api/level', { message, headers: { origin: undefined } }), 403)
  t.same(received, [])
})

t.test('lets another site link to the page, and no more', async (t) => {
  for (const site of ['cross-site', 'same-site']) {
    t.equal(await statusOf('/', { headers: { 'sec-fetch-site': site } }), 200)
    t.equal(await statusOf('/api/name', { headers: { 'sec-fetch-site': site } }), 403)
  }
})

t.test('reaches no file but the page\'s own', async (t) => {
  t.equal(await statusOf('/main.js'), 200)
  const others = [
    '/package.json', '/../../package.json', '/../../node/server/guards.js', '/%2e%2e/editor/main.js',
    '/node/server/guards.js', '/../editor/main.js', '/%00', '//', '/constructor', '/__proto__',
  ]
  for (const path of others) t.equal(await statusOf(path), 404, path)
})

t.test('acts only on a well-formed message of bounded size', async (t) => {
  t.match(await ask(url, '/api/level', { message: { db: 3 } }), { status: 400, json: { error: /^db: / } })
  for (const body of ['', '{', 'null', '[]', '{"db":"-6"}', '{"db":-1e999}', '{"db":-6,"more":1}']) {
    t.equal(await statusOf('/api/level', { body }), 400, body)
  }
  t.equal(await statusOf('/api/level', { message, headers: { 'content-type': 'text/plain' } }), 415)
  t.equal(await statusOf('/api/level'), 405)
  const tooLong = JSON.stringify(message).padEnd(MAX_MESSAGE_BYTES + 1)
  t.equal(await statusOf('/api/level', { body: tooLong }), 413)
  t.equal(await statusOf('/api/level', { body: tooLong, headers: { 'transfer-encoding': 'chunked' } }), 413)
  t.same(received, [])

  t.equal(await statusOf('/api/level', { body: tooLong.slice(0, -1) }), 200)
  t.same(received, [message])
})

t.test('reports a failed action and carries on', async (t) => {
  t.match(await ask(url, '/api/refuse', { message: {} }), { status: 422, json: { error: 'the disk is full' } })
  t.equal(await statusOf('/api/bug', { message: {} }), 500)
  t.equal((await ask(url, '/api/name')).json, 'trumpet')
})

t.test('says what to do when the port is taken', async (t) => {
  await t.rejects(servePage(PAGE, {}, { port: Number(port) }), { name: 'UserError', message: /in use.*--port/ })
})

t.test('queues nothing for a page that has stopped reading, and rests when no page is open', async (t) => {
  t.equal(runningSources, 0)
  const [stalled, other] = [await openStream(url, '/api/events'), await openStream(url, '/api/events')]
  t.equal(runningSources, 1)
  other.destroy()

  const eventBytes = 100_000
  const eventCount = 1000
  for (let sent = 0; sent < eventCount; sent++) {
    events.send('x'.repeat(eventBytes))
    await nextTurn()
  }
  let text = ''
  stalled.on('data', (chunk) => (text += chunk))
  await until('the page has caught up', () => {
    events.send('the present')
    return text.includes('the present')
  })
  t.ok(text.length < 0.2 * eventCount * eventBytes, `only what the system's buffers held arrived: ${text.length} bytes`)

  stalled.destroy()
  await until('the source has stopped', () => runningSources === 0)
})
