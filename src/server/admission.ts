import { unavailable } from './refusal';

/** Counts the requests in progress, so that overload is shed and a stop can wait for them. */
export class Admission {
  running = 0;
  shed = 0;
  stopping = false;
  private onIdle: (() => void) | undefined;

  constructor(private readonly maxRequests: number) {}

  /** Each call that does not throw must be followed by one `leave`. */
  enter(): void {
    if (this.running >= this.maxRequests) {
      this.shed++;
      throw unavailable('The server is overloaded. Nothing was executed; try again shortly.');
    }
    this.running++;
  }

  readonly leave = (): void => {
    if (--this.running === 0) this.onIdle?.();
  };

  /** Resolves to whether every request ended in time. */
  drain(timeoutMs: number): Promise<boolean> {
    this.stopping = true;
    if (this.running === 0) return Promise.resolve(true);
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, timeoutMs, false);
      this.onIdle = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }
}
