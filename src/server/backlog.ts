interface Unsent {
  bytes: number;
  disconnect(): void;
}

/** Bounds the memory in responses that clients have yet to read, by disconnecting those that have waited longest. */
export class Backlog {
  bytes = 0;
  private readonly waiting = new Set<Unsent>();

  constructor(private readonly maxBytes: number) {}

  /** Returns the function to call once the response is sent or its connection is gone. */
  hold(bytes: number, disconnect: () => void): () => void {
    const unsent = { bytes, disconnect };
    this.waiting.add(unsent);
    this.bytes += bytes;
    for (const oldest of this.waiting) {
      if (this.bytes <= this.maxBytes || oldest === unsent) break;
      this.release(oldest);
      oldest.disconnect();
    }
    return () => this.release(unsent);
  }

  private release(unsent: Unsent): void {
    if (this.waiting.delete(unsent)) this.bytes -= unsent.bytes;
  }
}
