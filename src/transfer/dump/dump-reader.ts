import { pipeline, type Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { parseJson } from '../read/parse-extras';
import { isObject } from '../read/table/file-table';
import { END_OF_ROWS } from './dump-format';

export const NOT_A_DUMP = 'This is not a file that stemma dump wrote. For other files, use stemma import.';
export const DAMAGED = 'The dump is cut short or damaged. Nothing was restored.';

const END = Buffer.from(`\n${END_OF_ROWS}`);
const LONGEST_JSON_LINE = 1024 * 1024;

/** Takes a dump apart as it streams in. */
export class DumpReader {
  private readonly chunks: AsyncIterator<Buffer>;
  private held: Buffer = Buffer.alloc(0);

  constructor(input: Readable) {
    // An error may come before the first read, which still gets it.
    const text = createGunzip({ chunkSize: 256 * 1024 }).on('error', () => {});
    this.chunks = pipeline(input, text, () => {})[Symbol.asyncIterator]();
  }

  /** Undefined for a line that is not a JSON object. */
  async json<T>(): Promise<Partial<T> | undefined> {
    while (!this.held.includes('\n'))
      if (this.held.length > LONGEST_JSON_LINE || !(await this.fill())) return undefined;
    const end = this.held.indexOf('\n');
    const value = parseJson(this.held.toString('utf8', 0, end));
    this.held = this.held.subarray(end + 1);
    return isObject(value) ? (value as Partial<T>) : undefined;
  }

  /** The rows that follow a section's line. */
  async *rows(): AsyncGenerator<Buffer> {
    // With a line end in front, the end of rows looks the same where there are none.
    this.held = Buffer.concat([END.subarray(0, 1), this.held]);
    for (let start = 1; ;) {
      const end = this.held.indexOf(END);
      const upTo = end >= 0 ? end + 1 : this.held.length - END.length;
      if (upTo > start) yield this.held.subarray(start, upTo);
      if (end >= 0) return void (this.held = this.held.subarray(end + END.length));
      if (upTo > start) [this.held, start] = [this.held.subarray(upTo), 0];
      if (!(await this.fill())) throw new Error(DAMAGED);
    }
  }

  /** Reads to the very end, which is where gzip checks its sum. */
  async finish(): Promise<void> {
    if (this.held.length > 0 || (await this.fill())) throw new Error(DAMAGED);
  }

  private async fill(): Promise<boolean> {
    const next = await this.chunks.next().catch((error: NodeJS.ErrnoException) => {
      if (!error.code?.startsWith('Z_')) throw error;
      throw new Error(error.message === 'incorrect header check' ? NOT_A_DUMP : DAMAGED);
    });
    if (!next.done) this.held = Buffer.concat([this.held, next.value]);
    return !next.done;
  }
}
