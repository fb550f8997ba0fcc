// What most commands need. The build puts all that this reaches in one chunk: as the ninety that the bundler would
// make of it, it takes a tenth of a second longer to load.
import './commands/render.js'
import './render/render.js'
