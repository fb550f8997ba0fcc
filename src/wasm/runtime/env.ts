// The host's own `abort`. An import takes its module's name from this file's.
export declare function abort(reason: string | null, file: string | null, line: u32, column: u32): void
