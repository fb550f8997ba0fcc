import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { linkSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import t from 'tap'
import { userFolder } from '#src/node/files/home.js'
import { OutputFile, refuseOverwrite, writeOutput } from '#src/node/files/output.js'
import { ROOT, childEnv, scratchFolder } from '#test/cli.js'

function folderWithOldFile() {
  const folder = scratchFolder()
  writeFileSync(join(folder, 'out'), 'old', { mode: 0o600 })
  return [folder, join(folder, 'out')]
}

t.test('the old file stays until the new one is whole', async (t) => {
  const [folder, path] = folderWithOldFile()
  for (const [ending, expected] of [['abort', 'old'], ['commit', 'new']]) {
    const file = await OutputFile.create(path)
    await file.write('ne')
    await file.write(Buffer.from('w'))
    t.equal(readFileSync(path, 'utf8'), 'old')
    await file[ending]()
    await file.abort()
    t.same([readFileSync(path, 'utf8'), readdirSync(folder)], [expected, ['out']])
  }
})

t.test('a link stays a link, and a private file stays private', async (t) => {
  const [folder, path] = folderWithOldFile()
  symlinkSync(path, join(folder, 'link'))
  await writeOutput(join(folder, 'link'), 'new')
  t.same(
    [lstatSync(join(folder, 'link')).isSymbolicLink(), readFileSync(path, 'utf8'), statSync(path).mode & 0o777],
    [true, 'new', 0o600],
  )
})

t.test('a place that cannot be written is named', async (t) => {
  const [folder] = folderWithOldFile()
  await t.rejects(writeOutput(join(folder, 'gone', 'a.wav'), ''), /a\.wav: its folder does not exist/)
  await t.rejects(writeOutput(folder, ''), /is a folder/)
  if (process.platform === 'linux') await t.rejects(writeOutput('/dev/full', 'x'), /the disk is full/)
  await t.resolves(writeOutput(join(folder, 'é'.repeat(125)), ''), 'the longest name')
})

t.test('an input is known by any of its names', async (t) => {
  const [folder, path] = folderWithOldFile()
  linkSync(path, join(folder, 'hard'))
  symlinkSync(path, join(folder, 'soft'))
  for (const name of ['out', 'hard', 'soft']) {
    t.throws(() => refuseOverwrite(join(folder, name), [path]), /would replace the input/)
  }
  t.doesNotThrow(() => refuseOverwrite(join(folder, 'other'), [path]))
  t.doesNotThrow(() => refuseOverwrite('-', ['-']))
})

for (const [signal, ownHandler, ending] of [
  ['SIGINT', '', 'SIGINT'], ['SIGTERM', '', 'SIGTERM'], ['SIGINT', 'once', 7],
]) {
  t.test(`${signal} leaves no temporary file${ownHandler && ", and respects the program's own handler"}`, async (t) => {
    const [folder, path] = folderWithOldFile()
    const script = `import { OutputFile } from '#src/node/files/output.js'
      if (process.argv[2]) process.once('SIGINT', () => setTimeout(() => process.exit(7), 20))
      const file = await OutputFile.create(process.argv[1])
      setInterval(() => console.log(file.seekable), 20)`
    const child = spawn(
      process.execPath, ['--input-type=module', '-e', script, path, ownHandler], { cwd: ROOT, env: childEnv() },
    )
    await once(child.stdout, 'data')
    t.equal(readdirSync(folder).length, 2)
    child.kill(signal)
    const [status, killedBy] = await once(child, 'exit')
    t.same([status ?? killedBy, readdirSync(folder), readFileSync(path, 'utf8')], [ending, ['out'], 'old'])
  })
}

t.test("the user's files are in each platform's usual place", async (t) => {
  const under = (...parts) => join(homedir(), ...parts)
  t.equal(userFolder('presets', 'linux', { XDG_CONFIG_HOME: 'relative' }), under('.config/scatsynth/presets'))
  t.equal(userFolder('instruments', 'linux', { XDG_DATA_HOME: under('data') }), under('data/scatsynth/instruments'))
  t.equal(userFolder('profiles', 'darwin', {}), under('Library/Application Support/scatsynth/profiles'))
  t.equal(userFolder('presets', 'win32', {}), under('AppData/Roaming/scatsynth/presets'))
  t.equal(userFolder('presets', 'win32', { SCATSYNTH_HOME: under('gig') }), under('gig/presets'))
})
