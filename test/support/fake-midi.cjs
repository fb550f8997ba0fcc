// Preloaded with --require, it stands in for the system's MIDI driver, with that driver's known quirks. Its state is
// in the folder FAKE_MIDI, so that threads and processes share it: `ports.json` names the ports, each message
// sent becomes a line of `sent.jsonl`, and each line of `incoming.jsonl` arrives at the open inputs.
// With FAKE_MIDI_TIMED set, only the time of each message is kept, in nanoseconds, in `times`.
const { EventEmitter } = require('node:events')
const fs = require('node:fs')
const Module = require('node:module')
const { join } = require('node:path')
const { isMainThread } = require('node:worker_threads')

const pathOf = (name) => join(process.env.FAKE_MIDI, name)
const linesOf = (name) =>
  fs.existsSync(pathOf(name)) ? fs.readFileSync(pathOf(name), 'utf8').split('\n').slice(0, -1) : []

/** As with Core MIDI, a process that first uses the system from a worker never learns of any later change. */
function portsFile() {
  const [claim, stale] = [pathOf(`client-${process.pid}`), pathOf(`stale-${process.pid}`)]
  if (!fs.existsSync(claim)) {
    fs.writeFileSync(claim, '')
    if (!isMainThread) fs.copyFileSync(pathOf('ports.json'), stale)
  }
  return fs.existsSync(stale) ? stale : pathOf('ports.json')
}

class Port extends EventEmitter {
  static getPortNames = () => JSON.parse(fs.readFileSync(portsFile(), 'utf8'))

  constructor() {
    super()
    portsFile()
  }

  openPortByName(name) {
    if (name.includes('Busy')) throw new Error('Internal RtMidi error')
    if (Port.getPortNames().includes(name)) this.name = name
  }

  isPortOpen() {
    return this.name !== undefined && !this.isVirtual
  }

  destroy() {
    this.name = undefined
  }
}

class Output extends Port {
  openVirtualPort(name) {
    Object.assign(this, { name, isVirtual: true })
  }

  sendMessage(bytes) {
    if (process.env.FAKE_MIDI_TIMED) return fs.appendFileSync(pathOf('times'), `${process.hrtime.bigint()}\n`)
    if (!Array.isArray(bytes) && !Buffer.isBuffer(bytes)) throw new Error('First argument must be an array or Buffer')
    const isThere = this.isVirtual ? this.name !== undefined : Port.getPortNames().includes(this.name)
    if (isThere) fs.appendFileSync(pathOf('sent.jsonl'), `${JSON.stringify({ port: this.name, bytes: [...bytes] })}\n`)
  }
}

class Input extends Port {
  ignoreTypes(_sysex, timing) {
    this.hearsClock = !timing
  }

  openPortByName(name) {
    super.openPortByName(name)
    let seen = linesOf('incoming.jsonl').length
    this.timer = setInterval(() => {
      for (const line of linesOf('incoming.jsonl').slice(seen)) {
        seen++
        const bytes = JSON.parse(line)
        const isHeard = this.hearsClock || bytes[0] !== 0xf8
        if (isHeard && Port.getPortNames().includes(this.name)) this.emit('message', 0, bytes)
      }
    }, 10)
  }

  destroy() {
    super.destroy()
    clearInterval(this.timer)
  }
}

const load = Module._load
Module._load = (request, ...rest) =>
  request === '@julusian/midi/lazy' ? { Input, Output, verifyLibraryLoaded() {} } : load(request, ...rest)
const { accessSync } = fs
fs.accessSync = (path, mode) => (path === '/dev/snd/seq' ? undefined : accessSync(path, mode))
Module.syncBuiltinESMExports()
