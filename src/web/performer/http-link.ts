import type { Update } from '../../stage/messages.js'
import { get, post } from '../shared/api.js'
import type { StageLink } from './link.js'

const CHECK_MS = 500
/** Checks are counted, not timed, so that a stall of the page itself is not taken for one of `play`. */
const QUIET_CHECKS_FOR_HANG = 3

/** The stage of the `play` that served this page. */
export const httpLink: StageLink = {
  command: post,
  controls: () => get('controls'),
  menus: () => get('menus'),
  watch(onUpdate, onLoss) {
    const events = new EventSource('/api/events')
    let quietChecks = 0
    const watchdog = setInterval(() => ++quietChecks === QUIET_CHECKS_FOR_HANG && onLoss('hung'), CHECK_MS)
    events.addEventListener('message', ({ data }: MessageEvent<string>) => {
      quietChecks = 0
      onUpdate(JSON.parse(data) as Update)
    })
    // The browser keeps trying, so a `play` that starts again on the same port is found.
    events.addEventListener('error', () => {
      quietChecks = Infinity
      onLoss('ended')
    })
    return () => {
      clearInterval(watchdog)
      events.close()
    }
  },
}
