import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { keyToHz } from '#src/dsp/units.js'
import { decodeRecording } from '#src/formats/audio/recording.js'
import { withTrack } from '#src/formats/project-model.js'
import { encodeProject } from '#src/formats/project.js'
import { scatsynth, scratchFolder } from '#test/cli.js'
import { partialDb } from '#test/listen.js'
import { sampleProject } from '#test/projects.js'

const folder = scratchFolder()
const output = join(folder, 'out.wav')
const project = await sampleProject()
const BACKING_HZ = 1500

async function saved(contents, name = 'song.dat') {
  writeFileSync(join(folder, name), await encodeProject(contents))
  return join(folder, name)
}

/** Whether each frequency sounds on the left, while both tracks have a note. */
async function heard(contents, flags, ...hertz) {
  const { status, stderr } = scatsynth(['render', await saved(contents), '-o', output, ...flags])
  if (status !== 0) throw new Error(stderr)
  const { channels, sampleRateHz } = await decodeRecording(readFileSync(output), 'out')
  return hertz.map((hz) => partialDb({ samples: channels[0], sampleRateHz }, 0.6, 0.95, hz) > -50)
}

t.test('a project is known by its content, and plays its tracks and backing without the voice', async (t) => {
  t.same(await heard(project, [], 440, keyToHz(43), BACKING_HZ, 1000), [true, true, true, false])
})

t.test("one track can be chosen, and a flag replaces the track's setting", async (t) => {
  const flags = ['--track', 1, '--octave', 1, '--rate', 44100]
  t.same(await heard(project, flags, 880, 440, keyToHz(43), BACKING_HZ), [true, false, false, false])
})

t.test("a note sounds at its own key whatever the track was sung in, and harmony in the project's", async (t) => {
  const settings = { octave: 0, key: 'Db', harmony: '3', mute: true }
  const inA = { ...withTrack(project, 0, { settings }), keySignature: { sharps: 3, mode: 'major' } }
  t.same(await heard(inA, ['--track', 1], keyToHz(69), keyToHz(73), keyToHz(72)), [true, true, false])
})

t.test('what a project cannot do is said, and nothing is written', async (t) => {
  const refusal = async (contents, ...flags) =>
    scatsynth(['render', await saved(contents), '-o', join(folder, 'none.wav'), ...flags]).stderr
  t.match(await refusal(project, '--track', 3), /has no track 3\. Those with notes are 1 \(Lead\), 2 \(Bass\)\.\n$/)
  t.match(await refusal(project, '--transpose', 2), /is a project, which takes no --transpose/)
  t.match(await refusal(withTrack(project, 1, { settings: { instrument: 'kazoo' } })), /^scatsynth: .*kazoo.*\n$/)
  t.notOk(existsSync(join(folder, 'none.wav')))
})
