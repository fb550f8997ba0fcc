// A file of each format, as a name and ffmpeg's flags, for the tests of damage.
const SHORT_PAGES = '-page_duration 50000'
export const FORMS = [
  ['ima.wav', '-c:a adpcm_ima_wav'], ['microsoft.wav', '-c:a adpcm_ms'],
  ['camera.mov', '-c:a pcm_s16le -movflags empty_moov -frag_duration 100000'],
  ['take.wav', ''], ['take.aiff', ''], ['take.caf', ''], ['take.flac', '-frame_size 1024'],
  ['take.mp3', ''], ['take.aac', '-aac_pns 0'],
  ['take.ogg', `-c:a libvorbis ${SHORT_PAGES}`], ['take.opus', SHORT_PAGES], ['take.oga', SHORT_PAGES],
  ['take.m4a', '-aac_pns 0 -movflags faststart'], ['alac.m4a', '-c:a alac -movflags faststart'],
  ['fragments.mp4', '-aac_pns 0 -movflags empty_moov -frag_duration 100000'],
  ['take.webm', '-cluster_time_limit 100'], ['flac.mkv', '-c:a flac -frame_size 1024 -cluster_time_limit 100'],
]
/** Their index comes last, so a part of them is of no use. */
export const INDEX_LAST = [['memo.m4a', ''], ['alac.caf', '-c:a alac']]
