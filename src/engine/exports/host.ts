// What JavaScript gives the core.

/** A frame has been completed. */
export declare function onFrame(): void
export declare function onMidi(status: i32, data1: i32, data2: i32): void
