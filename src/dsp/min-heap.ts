/** Hands back items in order of their keys, the least first. */
export class MinHeap {
  private readonly items: number[] = []
  private readonly keys: number[] = []

  get size(): number {
    return this.items.length
  }

  /** Infinity when it is empty. */
  get leastKey(): number {
    return this.keys.length > 0 ? this.keys[0] : Infinity
  }

  push(item: number, key: number): void {
    const { items, keys } = this
    let at = items.length
    for (let parent = (at - 1) >> 1; at > 0 && keys[parent] > key; at = parent, parent = (at - 1) >> 1) {
      items[at] = items[parent]
      keys[at] = keys[parent]
    }
    items[at] = item
    keys[at] = key
  }

  /** The heap must not be empty. */
  pop(): number {
    const { items, keys } = this, least = items[0], last = items.length - 1
    let at = 0
    for (let child = 1; child < last; at = child, child = 2 * at + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++
      if (keys[child] >= keys[last]) break
      items[at] = items[child]
      keys[at] = keys[child]
    }
    items[at] = items[last]
    keys[at] = keys[last]
    items.pop()
    keys.pop()
    return least
  }
}
