import t from 'tap'
import { isInputGone } from '#src/node/live/devices.js'

t.test('a microphone that has left the list of devices is gone, but a port of JACK never is', async (t) => {
  const on = (system) => ({ inputName: 'Unplugged USB', devices: { system, inputs: [{ name: 'Unplugged USB' }] } })
  t.same([await isInputGone(on('ALSA')), await isInputGone(on('JACK'))], [true, false])
})
