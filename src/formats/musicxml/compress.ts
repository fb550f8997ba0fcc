import { strToU8, zipSync } from 'fflate'
import { XML_DECLARATION } from './write.js'
import { element } from './xml.js'

const SCORE_PATH = 'score.musicxml'

/** MusicXML as an .mxl file: a zip whose first entry, not compressed, names the format. */
export function compressMusicXml(xml: string): Uint8Array {
  const root = element(`rootfile full-path="${SCORE_PATH}" media-type="application/vnd.recordare.musicxml+xml"`)
  return zipSync({
    'mimetype': [strToU8('application/vnd.recordare.musicxml'), { level: 0 }],
    'META-INF/container.xml': strToU8(`${XML_DECLARATION}\n${element('container', element('rootfiles', root))}\n`),
    [SCORE_PATH]: strToU8(xml),
  })
}
