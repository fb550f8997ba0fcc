// What JavaScript gives the core.

/** A frame has been completed. */
export declare function onFrame(): void
/** A drum is to sound from this one of the shared samples on. */
export declare function onHit(key: i32, force: f64, sample: i32): void
export declare function onMidi(status: i32, data1: i32, data2: i32): void
