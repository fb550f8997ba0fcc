import { spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { scratchFolder } from './cli.js'
import { until } from './play.js'

export const SERVER_PROGRAMS = {
  pulseaudio: ['pulseaudio', 'pactl', 'pacat'],
  pipewire: ['pipewire', 'pipewire-pulse', 'wireplumber', 'pactl', 'pacat'],
}

/** WirePlumber's part that joins streams to devices, and its store of the defaults: it looks for no sound card. */
const SESSION = `
context.properties = { wireplumber.script-engine = lua-scripting }
context.spa-libs = { audio.convert.* = audioconvert/libspa-audioconvert, support.* = support/libspa-support }
context.modules = [
  { name = libpipewire-module-protocol-native } { name = libpipewire-module-client-node }
  { name = libpipewire-module-adapter } { name = libpipewire-module-metadata }
  { name = libpipewire-module-session-manager }
]
wireplumber.components = [
  { name = libwireplumber-module-lua-scripting, type = module }
  { name = libwireplumber-module-metadata, type = module }
  { name = libwireplumber-module-default-nodes, type = module }
  { name = policy.lua, type = config/lua }
]`

/** A private PulseAudio or PipeWire with the system's stock settings, and no devices until some are loaded. */
export class SoundServer {
  #home = scratchFolder()
  #children = []
  /** What a client needs to find this server and no other. */
  env = {
    HOME: this.#home,
    XDG_RUNTIME_DIR: this.#home,
    XDG_CONFIG_HOME: this.#home,
    XDG_STATE_HOME: this.#home,
    PULSE_SERVER: `unix:${join(this.#home, 'pulse', 'native')}`,
    PULSE_CONFIG: join(this.#home, 'daemon.conf'),
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    DBUS_SYSTEM_BUS_ADDRESS: 'disabled:',
    JACK_DEFAULT_SERVER: `absent-${process.pid}`,
    JACK_NO_START_SERVER: '1',
  }

  /** @param kind 'pulseaudio' or 'pipewire'. */
  constructor(kind) {
    this.kind = kind
    writeFileSync(join(this.#home, '.asoundrc'), 'pcm.!default { type pulse }\n')
    writeFileSync(join(this.#home, 'session.conf'), SESSION)
    // Chromium runs at this rate, whatever the device's.
    writeFileSync(this.env.PULSE_CONFIG, 'default-sample-rate = 48000\n')
    process.once('exit', () => this.#children.forEach((child) => child.kill('SIGKILL')))
  }

  async start() {
    if (this.kind === 'pulseaudio') {
      const module = 'module-native-protocol-unix auth-anonymous=1'
      this.pid = this.launch('pulseaudio', ['-n', '--exit-idle-time=-1', '--use-pid-file=no', '-L', module]).pid
    } else {
      this.pid = this.launch('pipewire', []).pid
      await this.call('pw-cli', 'info', '0')
      this.launch('wireplumber', ['--config-file', join(this.#home, 'session.conf')])
      this.launch('pipewire-pulse', [])
    }
    await this.pactl('info')
  }

  /** Starts a program that ends with the server. */
  launch(program, args, stdio = 'ignore') {
    const child = spawn(program, args.map(String), { env: { ...process.env, ...this.env }, stdio })
    this.#children.push(child)
    return child
  }

  /** Tries until it works, since PipeWire makes a device a little after it is asked to. */
  async call(program, ...args) {
    let result
    await until(() => (result = this.#run(program, args)).status === 0, () => `${program} ${args}: ${result.stderr}`)
    return result.stdout.trim()
  }

  pactl(...args) {
    return this.call('pactl', ...args)
  }

  /** A device that plays to nobody, and whose monitor hears it. Resolves with the module's number. */
  addSink(name, { description = name, rateHz = 48000, channelMap = 'front-left,front-right' } = {}) {
    // A rewind takes back sound that the monitor has already heard.
    const steady = this.kind === 'pulseaudio' ? ['norewinds=1', 'format=float32le'] : []
    const format = [`rate=${rateHz}`, `channels=${channelMap.split(',').length}`, `channel_map=${channelMap}`]
    const names = [`sink_name=${name}`, `sink_properties=device.description=${description}`]
    return this.pactl('load-module', 'module-null-sink', ...names, ...format, ...steady)
  }

  async stop() {
    for (const child of this.#children.splice(0).reverse()) if (child.kill('SIGKILL')) await once(child, 'exit')
  }

  #run(program, args) {
    return spawnSync(program, args, { env: { ...process.env, ...this.env }, encoding: 'utf8' })
  }
}
