import type { JSX } from 'preact'
import { useEffect, useMemo, useState } from 'preact/hooks'
import { keyToHz } from '../../../dsp/units.js'
import { DEFAULT_SETTINGS } from '../../../engine/settings.js'
import type { ProjectTrack } from '../../../formats/project-model.js'
import { octaveOf } from '../../../formats/project-settings.js'
import type { Instrument } from '../../../instrument/instrument.js'
import { SungRange } from '../../../instrument/range.js'
import { octaveAdvice } from '../../../stage/octave-adviser.js'
import { counted } from '../../shared/format.js'
import type { SessionProps } from '../session.js'

function remarkOn(track: ProjectTrack, instrument: Instrument): string {
  const octave = octaveOf(track, instrument)
  const range = new SungRange()
  for (const { key } of track.notes) range.add({ pitchHz: keyToHz(key) })
  const distance = `${counted(Math.abs(octave), 'octave')} ${octave < 0 ? 'below' : 'above'}`
  return [
    octave !== 0 && `Heard and exported ${distance} the piano roll.`,
    track.notes.length > 0 && octaveAdvice(range, instrument, octave, 'music')?.text,
  ].filter(Boolean).join(' ')
}

/** Says when a track does not sound where it is drawn, and when another octave would suit its instrument. */
export function OctaveRemark({ session, track }: SessionProps & { track: ProjectTrack }): JSX.Element | null {
  const { instrument: name = DEFAULT_SETTINGS.instrument, octave } = track.settings
  const [loaded, setLoaded] = useState<ReadonlyMap<string, Instrument>>(new Map())
  useEffect(() => {
    // An instrument that does not load is told of when the track is played.
    session.services.loadInstrument(name)
      .then((instrument) => setLoaded((all) => new Map(all).set(name, instrument)), () => undefined)
  }, [name])
  const instrument = loaded.get(name)
  const remark = useMemo(() => instrument && remarkOn(track, instrument), [track.notes, octave, instrument])
  return remark ? <p class="hint remark">{remark}</p> : null
}
