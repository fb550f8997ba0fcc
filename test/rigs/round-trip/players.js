// The two hosts, each started as a user would and then bypassed, so that what comes out is the voice itself.
import { execFileSync } from 'node:child_process'
import { createInterface } from 'node:readline'
import { chromium } from 'playwright-core'
import { press } from '#test/app-page.js'
import { openPage, serveApp } from '#test/browser.js'
import { childEnv } from '#test/cli.js'
import { ask, openStream } from '#test/http.js'
import { start } from '#test/play.js'

async function play(server, flags) {
  const run = start({ teardown: (stop) => process.once('exit', stop) }, ['play', '--ui', '--port', 0, ...flags], server)
  const [url] = await Promise.race([run.says(/http:\S+/), run.ended.then(() => Promise.reject(new Error(run.log)))])
  await ask(url, '/api/settings', { message: { bypass: true } })
  const says = async () => {
    for await (const line of createInterface(await openStream(url, '/api/events')).on('error', () => {})) {
      const { state } = JSON.parse(/^data: ?(.*)/.exec(line)?.[1] ?? '{}')
      if (state) return `${state.dropouts} dropouts, delay ${Math.round(state.delayMs)} ms`
    }
  }
  return { pid: run.child.pid, says, stop: run.stop }
}

async function app(server) {
  const site = await serveApp()
  const browser = await chromium.launchServer({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    env: childEnv(server.env),
    host: '127.0.0.1',
    ignoreDefaultArgs: ['--mute-audio'],
    args: ['--use-fake-ui-for-media-stream', '--disable-background-networking', '--disable-component-update'],
  })
  const { page } = await openPage(await chromium.connect(browser.wsEndpoint()), site.url)
  await press(page, 'Start singing')
  await page.getByRole('button', { name: 'Bypass' }).click()
  return {
    pid: browser.process().pid,
    says: async () => `${await page.textContent('#dropouts')} dropouts, delay ${await page.textContent('#delay')}`,
    stop: () => Promise.all([browser.close(), site.stop()]),
  }
}

/** Each resolves with its first process's `pid`, what it `says` of itself, and a way to `stop`. */
export const PLAYERS = { play, app }
