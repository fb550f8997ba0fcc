/** The levels, in dB against full scale, that a singer's profile fixes. */
export interface SingerLevels {
  /** The room, or the band, while the singer rests. */
  noiseFloorDb: number
  softDb: number
  loudDb: number
}
