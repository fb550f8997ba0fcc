// Installs the package outside the checkout and uses it as a newcomer would: with no write access to it, no other
// program on the PATH, and no sound system. For Linux. It installs with the npm on the PATH.
//   node tools/build/try-install.js [--git] [--global] [NODE_VERSION...]
import assert from 'node:assert/strict'
import { execFileSync, spawnSync } from 'node:child_process'
import {
  chmodSync, copyFileSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync,
} from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { parseArgs } from 'node:util'
import { ROOT } from './files.js'

const NOBODY = 65534
const { values: options, positionals: nodeVersions } = parseArgs({
  options: { git: { type: 'boolean' }, global: { type: 'boolean' } },
  allowPositionals: true,
})
const scratch = mkdtempSync(join(tmpdir(), 'scatsynth-install-'))
const prefix = join(scratch, 'installed')
/** A program here finds the package by its name. */
const project = options.global ? join(prefix, 'lib') : prefix
const command = join(prefix, options.global ? 'bin' : 'node_modules/.bin', 'scatsynth')

const LIBRARY_USE = `import { readSound, render } from 'scatsynth'
const { samples } = await render(await readSound('scatsynth-demo/voice.wav'), { instrument: 'bass' })
console.log(samples.some((sample) => Math.abs(sample) > 0.01))
`
const TYPED_USE = `${LIBRARY_USE}// @ts-expect-error An octave is a number.
void render({ samples, sampleRateHz: 48000 }, { octave: 'low' })
`

/** @param {string[]} words */
function npm(...words) {
  execFileSync(
    'npm', [...words, '--loglevel=error', '--no-audit', '--no-fund'],
    { cwd: scratch, stdio: ['ignore', 'ignore', 'inherit'] },
  )
}

function install() {
  if (!options.git) npm('pack', ROOT)
  const source = options.git ? `git+${pathToFileURL(ROOT).href}` : join(scratch, readdirSync(scratch)[0])
  const flags = options.global ? ['--global', '--install-links'] : []
  if (options.git) flags.push('--allow-git=all')
  npm('install', '--prefix', prefix, ...flags, source)
  writeFileSync(join(project, 'use.mjs'), LIBRARY_USE)
  writeFileSync(join(project, 'use.mts'), TYPED_USE)
  execFileSync('chmod', ['-R', 'a+rX,a-w', prefix])
}

/** @param {string | undefined} version A major version, or undefined for the Node that is running. */
function nodeOf(version) {
  // The package "node" would fetch this one from a script, which npm 12 does not run.
  const name = `node-linux-${process.arch}`
  const path = join(scratch, `node-${version ?? 'own'}`, 'node_modules', name, 'bin', 'node')
  if (version) {
    npm('install', '--prefix', join(scratch, `node-${version}`), `${name}@${version}`)
  } else {
    // It may lie in a home folder that another user cannot enter.
    mkdirSync(dirname(path), { recursive: true })
    copyFileSync(process.execPath, path)
  }
  return path
}

/** @param {string} node */
function tryWith(node) {
  const cwd = mkdtempSync(join(scratch, 'work-'))
  chmodSync(cwd, 0o777)
  // An empty file, found first, makes ALSA's library fail to load.
  writeFileSync(join(cwd, 'libasound.so.2'), '')
  const env = { PATH: dirname(node), HOME: prefix, LD_LIBRARY_PATH: cwd }
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {}
  /** @type {(program: string, line: string, status?: number) => string} */
  const run = (program, line, status = 0) => {
    const result = spawnSync(program, line.split('|'), { cwd, env, encoding: 'utf8', ...user })
    assert.equal(result.status, status, `${line}: ${result.error ?? result.stderr}`)
    return result.stdout + result.stderr
  }

  run(command, 'demo')
  const demo = join(cwd, 'scatsynth-demo')
  run(command, 'render|scatsynth-demo/voice.wav|-o|again.wav')
  const rendered = readFileSync(join(cwd, 'again.wav'))
  assert.ok(rendered.filter((byte) => byte !== 0).length > rendered.length / 2, 'the render is mostly silent')

  // Each of these loads a decoder from another package.
  const takes = ['a.mp3', 'b.ogg', 'c.opus']
  execFileSync('ffmpeg', ['-v', 'error', '-t', '2', '-i', join(demo, 'voice.wav'), ...takes], { cwd })
  assert.equal(run(command, `midi|${takes.join('|')}|-o|notes`), '')
  assert.deepEqual(readdirSync(join(cwd, 'notes')), ['a.mid', 'b.mid', 'c.mid'])
  run(command, 'db|build|scatsynth-demo/trumpet.wav|-o|own.db')
  assert.doesNotMatch(run(command, 'play|--seconds|1', 1), /unexpected|^\s+at /m)
  assert.equal(run(node, join(project, 'use.mjs')), 'true\n')
  const from = options.git ? 'git' : 'the tarball'
  const npmVersion = execFileSync('npm', ['--version'], { encoding: 'utf8' }).trim()
  const installer = `npm ${npmVersion} on Node ${process.version}`
  console.log(`ok: installed from ${from} by ${installer}, and run on ${run(node, '--version').trim()}`)
}

try {
  chmodSync(scratch, 0o755)
  install()
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--module', 'nodenext', 'use.mts']
  execFileSync(process.execPath, tsc, { cwd: project, stdio: 'inherit' })
  for (const version of nodeVersions.length > 0 ? nodeVersions : [undefined]) tryWith(nodeOf(version))
} finally {
  execFileSync('chmod', ['-R', 'u+w', scratch])
  rmSync(scratch, { recursive: true })
}
