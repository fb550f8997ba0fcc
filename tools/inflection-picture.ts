// node dist/tools/inflection-picture.js: draws the manual's picture of the demo voice at inflection 1 and 0.
import { writeFileSync } from 'node:fs'
import { hzToKey } from '../src/dsp/units.js'
import { DEFAULT_SETTINGS } from '../src/engine/settings.js'
import { type Panel, Trace, encodeFigure } from '../src/formats/plot/figure.js'
import { render } from '../src/index.js'
import { packagePath } from '../src/node/files/package-path.js'
import { demoVoice } from '../src/voice/demo/phrase.js'
import { FrameReader } from '../src/voice/frame-reader.js'
import { voiceSetup } from '../src/voice/setup.js'

const PANEL_HEIGHT = 300
const KEYS = [46, 70] as const

const voice = demoVoice()

/** The pitch is measured from the rendered sound. */
async function panelAt(inflection: number): Promise<Panel> {
  const sound = await render(voice, { inflection })
  const trace = new Trace()
  new FrameReader(sound.sampleRateHz, voiceSetup(DEFAULT_SETTINGS)).read(
    sound.samples, ({ timeSeconds, pitchHz }) => trace.add(timeSeconds, pitchHz > 0 ? hzToKey(pitchHz) : NaN),
  )
  const curves = [{ label: `--inflection ${inflection}`, trace }]
  return { label: 'Key', scale: 'keys', range: KEYS, height: PANEL_HEIGHT, curves }
}

const figure = { title: 'The demo voice on the trumpet', panels: [await panelAt(1), await panelAt(0)] }
writeFileSync(packagePath('docs/images/inflection.png'), encodeFigure(figure))
