// How a project's file is known. It is apart from the format, so that a command loads that only for a project.
export const PROJECT_EXTENSION = '.scatsynth'

const ZIP_SIGNATURE = [0x50, 0x4b, 0x03, 0x04]

/** From a file's first bytes. No other input is a zip archive, so `decodeProject` explains one that is no project. */
export function isProjectFile(start: Uint8Array): boolean {
  return ZIP_SIGNATURE.every((byte, index) => start[index] === byte)
}
