// Preloaded into Windows' Node, it makes up for two things that Windows does and Wine 8 does not.
const fs = require('node:fs')
const Module = require('node:module')

// Wine makes no link, and reports success. Windows refuses one to an ordinary user.
fs.symlinkSync = () => {
  throw Object.assign(new Error('EPERM: operation not permitted, symlink'), { code: 'EPERM' })
}
Module.syncBuiltinESMExports()

// To write, LMDB maps more than its file holds (NtMapViewOfSection with MEM_RESERVE), and lets the file grow into that.
// Wine refuses such a view, so any LMDB write fails there with "Input/output error". So the file is stretched
// once it has its header, mapped piece by piece, and cut back at the end.
const STRETCHED_BYTES = 2 ** 28

function openToWrite(open, options) {
  try {
    return open(options)
  } catch {
    fs.truncateSync(options.path, STRETCHED_BYTES)
  }
  const database = open({ ...options, remapChunks: true })
  const close = database.close.bind(database)
  database.close = async () => {
    const { lastPageNumber, pageSize } = database.getStats()
    await close()
    fs.truncateSync(options.path, (lastPageNumber + 1) * pageSize)
  }
  return database
}

const load = Module._load
Module._load = (request, ...rest) => {
  const loaded = load(request, ...rest)
  if (request !== 'lmdb') return loaded
  return { ...loaded, open: (options) => (options.readOnly ? loaded.open(options) : openToWrite(loaded.open, options)) }
}
