export type Int = i32
