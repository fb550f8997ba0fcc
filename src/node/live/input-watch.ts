import type { OpenedAudio } from './audio/protocol.js'
import { listAudioDevices } from './devices.js'

/** A working microphone always has some hiss, unless something gates it. */
const LOST_SECONDS = 1
const MUTED_SECONDS = 4
const CAUSES = process.platform === 'linux' ? 'muted, or not connected' : 'muted, or the terminal may not use it'

/**
 * A microphone that is unplugged while the output plays on gives exact zeros, as a muted one does. This tells which.
 */
export class InputWatch {
  private state: 'unheard' | 'heard' | 'checked' = 'unheard'

  constructor(
    private readonly audio: OpenedAudio,
    private readonly onMuted: (notice: string) => void,
    private readonly onLost: (reason: string) => void,
  ) {}

  /** @param deadSeconds How long the input has been exactly 0. */
  update(deadSeconds: number): void {
    if (deadSeconds === 0) this.state = 'heard'
    else if (this.state === 'unheard' && deadSeconds > MUTED_SECONDS) {
      this.state = 'checked'
      this.onMuted(`Nothing comes from the input "${this.audio.inputName}": it is ${CAUSES}. See "scatsynth devices".`)
    } else if (this.state === 'heard' && deadSeconds > LOST_SECONDS) {
      this.state = 'checked'
      // JACK's input and output go together, and a port that nothing feeds is silent.
      if (this.audio.devices?.system !== 'JACK') this.check().catch(() => {})
    }
  }

  private async check(): Promise<void> {
    const { devices, inputName } = this.audio
    const before = devices?.inputs.map(({ name }) => name) ?? []
    const now = (await listAudioDevices()).inputs.map(({ name }) => name)
    // The system's default may have been any of them.
    const suspects = inputName !== null && before.includes(inputName) ? [inputName] : before
    if (this.state === 'checked' && suspects.some((name) => !now.includes(name)))
      this.onLost('The microphone has gone.')
  }
}
