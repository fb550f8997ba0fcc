// What `db build` does with the files and disks that it meets.
import { spawnSync } from 'node:child_process'
import { chmodSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import t from 'tap'
import { BIN, childEnv, scatsynth } from '#test/cli.js'
import { folderOf, newFolder, note } from '#test/recordings.js'

t.setTimeout(300_000)

const onLinux = { skip: process.platform !== 'linux' }
const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', newFolder()]).status === 0
const library = folderOf({ 'A3.wav': note({ hz: 220 }) })

t.test('a full disk is named, and left clean', { skip: !canMount && 'needs mount namespaces' }, async (t) => {
  const script = `mount -t tmpfs -o size=512k none "$1" && head -c $((512 - $2))k /dev/zero > "$1/full" &&
    "$3" "$4" db build "$5" -o "$1/horn.db"; echo $?; ls -A "$1"`
  for (const freeKilobytes of [0, 100]) {
    const args = ['-rm', 'sh', '-c', script, 'sh', newFolder(), freeKilobytes, process.execPath, BIN, library]
    t.match(spawnSync('unshare', args.map(String), { encoding: 'utf8', env: childEnv() }), {
      stdout: /^1\nfull\n$/,
      stderr: /^scatsynth: Cannot write .*horn\.db: the disk is full[^\n]*\n$/,
    })
  }
})

t.test('a database keeps its mode, and a protected one is left alone', onLinux, async (t) => {
  const path = join(newFolder(), 'horn.db')
  const build = () => scatsynth(['db', 'build', library, '-o', path])
  build()
  chmodSync(path, 0o640)
  t.equal(build().status, 0)
  t.equal(statSync(path).mode & 0o777, 0o640)
  chmodSync(path, 0o444)
  const { ino } = statSync(path)
  t.match(build(), { status: 1, stderr: /horn\.db is write-protected/ })
  t.equal(statSync(path).ino, ino)
})

t.test("a name in Latin-1 is read, from a folder and from an SFZ, and no full path is kept", onLinux, async (t) => {
  const cutShort = readFileSync(join(library, 'A3.wav')).subarray(0, 60_000)
  const folder = folderOf({ 'x.wav': note({ hz: 220 }), 'cut.wav': cutShort })
  renameSync(join(folder, 'x.wav'), Buffer.concat([Buffer.from(folder), Buffer.from('/flûte.wav', 'latin1')]))
  writeFileSync(join(folder, 'a.sfz'), '<region> sample=Flûte.wav', 'latin1')
  for (const source of [join(folder, 'a.sfz'), folder]) {
    const path = join(newFolder(), 'flute.db')
    t.equal(scatsynth(['db', 'build', source, '-o', path]).status, 0)
    t.match(scatsynth(['db', 'show', path]).stdout, /^A3 .* flûte\.wav$/m)
    t.notOk(readFileSync(path).includes(folder))
  }
})
