/* global window, AudioNode, AudioDestinationNode, AnalyserNode, DelayNode, MediaDevices */
// Each runs in a page before its own code, and stands in for hardware that the test machine lacks.

/** `hear()` gives the last third of a second that went to the output. */
export function ears() {
  const { connect } = AudioNode.prototype
  const fftSize = 16384
  let analyser
  AudioNode.prototype.connect = function (target, output, input) {
    if (target instanceof AudioDestinationNode) {
      connect.call(this, (analyser ??= new AnalyserNode(this.context, { fftSize })), output)
    }
    return connect.call(this, target, output, input)
  }
  window.hear = () => {
    const samples = new Float32Array(fftSize)
    analyser?.getFloatTimeDomainData(samples)
    return { samples: [...samples], sampleRateHz: analyser?.context.sampleRate ?? 48_000 }
  }
}

/** The microphone hears the output, 80 ms later, and nothing else. */
export function loopbackCable() {
  const { connect } = AudioNode.prototype
  let cable
  window.MediaStreamAudioSourceNode = function (context) {
    return (cable ??= new DelayNode(context, { delayTime: 0.08 }))
  }
  AudioNode.prototype.connect = function (target, output, input) {
    if (target instanceof AudioDestinationNode && cable) connect.call(this, cable, output)
    return connect.call(this, target, output, input)
  }
}

/** A pedal, which `pedal(bytes)` moves, and a synth, whose messages gather in `synth`. */
export function midiPorts() {
  const input = { name: 'Pedal', state: 'connected' }
  const output = {
    name: 'Synth',
    state: 'connected',
    send(bytes) {
      const length = bytes[0] >= 0xf8 ? 1 : [0xc, 0xd].includes(bytes[0] >> 4) ? 2 : 3
      if (bytes.length !== length) throw new TypeError(`A port refuses the message ${bytes}`)
      window.synth.push(bytes)
    },
  }
  window.synth = []
  window.pedal = (bytes) => input.onmidimessage({ data: Uint8Array.from(bytes) })
  navigator.requestMIDIAccess = async () => ({ inputs: new Map([[1, input]]), outputs: new Map([[2, output]]) })
}

/** `track` is the microphone's, as it was last opened. */
export function watchMicrophone() {
  const { getUserMedia } = MediaDevices.prototype
  MediaDevices.prototype.getUserMedia = async function (constraints) {
    const stream = await getUserMedia.call(this, constraints)
    window.track = stream.getAudioTracks()[0]
    return stream
  }
}

/** IndexedDB is refused, as when a site's data is blocked. */
export function noStore() {
  window.IDBFactory.prototype.open = () => {
    throw new DOMException('Access is denied.', 'SecurityError')
  }
}
