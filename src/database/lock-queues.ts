/** How long a queue may stand still before the transactions in it give their connections back. */
const STALL_MS = 300;

interface Queue {
  inside: number;
  waiting: Set<() => void>;
  movedAt: number;
}

/**
 * Keeps the writers that wait for one lock from using up the pool. Only a few of them may ask PostgreSQL for the lock
 * at a time, and the others queue here.
 */
export class LockQueues {
  private readonly queues = new Map<string, Queue>();
  private readonly mostInside: number;

  constructor(poolSize: number) {
    this.mostInside = Math.max(1, Math.floor(poolSize / 3));
  }

  /** For a transaction that holds a connection: waits only while the queue moves, and then says false. */
  enterUnlessStalled(lock: string): Promise<boolean> {
    return this.enter(lock, (queue) => queue.movedAt + STALL_MS);
  }

  /** For a writer that holds nothing. With a timeout of 0 it waits as long as it takes. */
  enterWithin(lock: string, timeoutMs: number): Promise<boolean> {
    const deadline = timeoutMs === 0 ? Infinity : performance.now() + timeoutMs;
    return this.enter(lock, () => deadline);
  }

  /** Each entry must be followed by this, once its transaction has ended. */
  leave(lock: string): void {
    const queue = this.queues.get(lock)!;
    const [next] = queue.waiting;
    queue.movedAt = performance.now();
    if (next) next();
    else if (--queue.inside === 0) this.queues.delete(lock);
  }

  private enter(lock: string, deadlineOf: (queue: Queue) => number): Promise<boolean> {
    const queue = this.queues.get(lock) ?? { inside: 0, waiting: new Set(), movedAt: 0 };
    this.queues.set(lock, queue);
    if (queue.inside < this.mostInside) {
      queue.inside++;
      queue.movedAt = performance.now();
      return Promise.resolve(true);
    }
    return new Promise((resolve) => {
      let timer: NodeJS.Timeout | undefined;
      const finish = (entered = true): void => {
        clearTimeout(timer);
        queue.waiting.delete(finish);
        resolve(entered);
      };
      const check = (): void => {
        const left = deadlineOf(queue) - performance.now();
        if (left <= 0) finish(false);
        else if (left < Infinity) timer = setTimeout(check, left);
      };
      queue.waiting.add(finish);
      check();
    });
  }
}
