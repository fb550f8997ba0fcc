/* global AudioContext, MediaRecorder */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import t from 'tap'
import { encodeForms, readWithWarnings, snrDb, stereoTake } from '#test/audio.js'
import { launchChromium } from '#test/browser.js'
import { ROOT, needs, scratchFolder } from '#test/cli.js'

const folder = scratchFolder()
const FORMS = [
  ['ima.wav', '-c:a adpcm_ima_wav'], ['take.aiff', ''], ['take.flac', ''], ['take.mp3', ''], ['take.aac', ''],
  ['take.ogg', '-c:a libvorbis'], ['take.opus', ''], ['take.m4a', ''], ['take.caf', '-c:a alac'], ['take.webm', ''],
]

/** In the page: a second of a 440 Hz tone at half of full scale, through the browser's own recorder. */
async function recordTone(mimeType) {
  const context = new AudioContext(), tone = context.createOscillator(), gain = context.createGain()
  const destination = context.createMediaStreamDestination()
  gain.gain.value = 0.5
  tone.connect(gain).connect(destination)
  tone.start()
  const recorder = new MediaRecorder(destination.stream, { mimeType }), parts = []
  recorder.ondataavailable = ({ data }) => {
    parts.push(data)
    if (context.currentTime > 1 && recorder.state === 'recording') recorder.stop()
  }
  recorder.start(200)
  await new Promise((resolve) => (recorder.onstop = resolve))
  await context.close()
  const { samples, sampleRateHz } = await globalThis.audio.decodeMono(new Blob(parts), mimeType)
  return { samples: [...samples], sampleRateHz }
}

t.test('the readers in a browser', needs('ffmpeg', 'chromium'), async (t) => {
  const { outputFiles: [bundle] } = await build({
    entryPoints: [join(ROOT, 'src/formats/audio/recording.ts')], bundle: true, globalName: 'audio', write: false,
  })
  const browser = await launchChromium()
  t.teardown(() => browser.close())
  const page = await browser.newPage()
  await page.addScriptTag({ content: bundle.text })

  t.test('every codec gives what it gives in Node', async (t) => {
    encodeForms(folder, stereoTake(0.3), FORMS)
    for (const name of ['source.wav', ...FORMS.map(([name]) => name)]) {
      const samples = await page.evaluate(async (base64) => {
        const blob = await (await fetch(`data:;base64,${base64}`)).blob()
        return JSON.stringify([...(await globalThis.audio.decodeRecording(blob, 'take')).channels[0]])
      }, readFileSync(join(folder, name), 'base64')).then(JSON.parse)
      const { channels: [truth] } = await readWithWarnings(join(folder, name))
      t.ok(samples.length === truth.length && snrDb(samples, truth) > 120, name)
    }
  })

  t.test("the browser's own recordings are read", async (t) => {
    for (const mimeType of ['audio/webm', 'audio/webm;codecs=pcm', 'audio/mp4;codecs=opus']) {
      const { samples, sampleRateHz } = await page.evaluate(recordTone, mimeType)
      // Medians, since a busy machine leaves gaps in what it records.
      const rises = samples.flatMap((sample, n) => (sample > 0 && samples[n - 1] <= 0 ? [n] : []))
      const cycles = rises.slice(10).map((end, index) => samples.slice(rises[index], end))
      const median = (measure) => cycles.map(measure).sort((a, b) => a - b)[cycles.length >> 1]
      const cents = 1200 * Math.log2((10 * sampleRateHz) / median(({ length }) => length) / 440)
      const levelDb = 20 * Math.log10(median((cycle) => Math.max(...cycle)) / 0.5)
      t.ok(cycles.length > 200 && Math.abs(cents) < 3 && Math.abs(levelDb) < 0.5, `${mimeType}: ${cents}, ${levelDb}`)
    }
  })
})
