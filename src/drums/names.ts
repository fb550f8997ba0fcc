// What people call drums, and the General MIDI keys that they mean.

/** In the order in which they are tried, so "open hat" is no closed one, and "bass tom" no kick. */
const NAMED_KEYS: [RegExp, number][] = [
  [/^(?=.*open)(?=.*(hat|hh))|\b(ohh?|hho|hh o|o hh)\b/, 46],
  [/^(?=.*(pedal|foot))(?=.*(hat|hh))|\bphh?\b/, 44],
  [/(\b|hi|high)hat|\b(hh|chh?|hhc)\b|closed/, 42],
  [/^(?=.*floor)(?=.*tom)/, 43],
  [/^(?=.*(low|\blo\b|bass))(?=.*tom)|\btom 3\b/, 45],
  [/^(?=.*(high|\bhi))(?=.*tom)|\btom 1\b/, 50],
  [/\b(mid)?toms?(tom)?\b/, 47],
  [/\brim|stick|click/, 37],
  [/snare|\b(sd|sn|snr)\b/, 38],
  [/kick|\bbass ?(drum)?\b|\b(bd|kd|kik|boom)\b/, 36],
  [/clap/, 39],
  [/\bride/, 51],
  [/splash/, 55],
  [/crash|cymbal/, 49],
  [/tamb/, 54],
  [/cow ?bell/, 56],
  [/bongo/, 60],
  [/conga/, 63],
  [/shaker|maraca/, 70],
  [/clave/, 75],
  [/wood ?block/, 76],
  [/triangle/, 81],
]
/** General MIDI's drums, all of which the built-in kit has. */
export const LOWEST_DRUM_KEY = 35
export const HIGHEST_DRUM_KEY = 81

export const USUAL_SOUNDS = ['kick', 'snare', 'hihat-closed', 'hihat-open']

/** General MIDI's, from its lowest key up. */
const DRUM_NAMES = [
  'Low kick', 'Kick', 'Side stick', 'Snare', 'Clap', 'Electric snare', 'Low floor tom', 'Closed hi-hat',
  'High floor tom', 'Pedal hi-hat', 'Low tom', 'Open hi-hat', 'Low mid tom', 'High mid tom', 'Crash', 'High tom',
  'Ride', 'China', 'Ride bell', 'Tambourine', 'Splash', 'Cowbell', 'Crash 2', 'Vibraslap', 'Ride 2', 'High bongo',
  'Low bongo', 'Muted conga', 'High conga', 'Low conga', 'High timbale', 'Low timbale', 'High agogo', 'Low agogo',
  'Cabasa', 'Maracas', 'Short whistle', 'Long whistle', 'Short guiro', 'Long guiro', 'Claves', 'High wood block',
  'Low wood block', 'Muted cuica', 'Open cuica', 'Muted triangle', 'Open triangle',
]

export const drumName = (key: number): string | undefined => DRUM_NAMES[key - LOWEST_DRUM_KEY]

/** The key that a name such as "Hi-Hat_Open 02" or "BassDrum" means. A name may also give it, as in "key 56". */
export function keyOfName(name: string): number | undefined {
  const parted = name.replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=\d)/gu, ' ')
  const words = parted.replace(/[^\p{L}\d]+/gu, ' ').toLowerCase()
  const given = Number(/(?:^ ?|\bkey )(\d+) ?$/.exec(words)?.[1])
  if (given >= LOWEST_DRUM_KEY && given <= HIGHEST_DRUM_KEY) return given
  return NAMED_KEYS.find(([pattern]) => pattern.test(words))?.[1]
}
