/** The functions that wait for one kind of news. */
export class Listeners<News extends unknown[]> {
  private readonly all = new Set<(...news: News) => void>()

  /** Returns a way to stop listening. */
  add(listener: (...news: News) => void): () => void {
    this.all.add(listener)
    return () => void this.all.delete(listener)
  }

  tell(...news: News): void {
    for (const listener of this.all) listener(...news)
  }
}
