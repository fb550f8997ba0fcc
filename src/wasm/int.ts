/** A whole number of 32 bits. In the core it is a type of its own, and whatever counts or indexes must have it. */
export type Int = number
