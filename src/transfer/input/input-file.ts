import { mkdtemp, open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { Readable } from 'node:stream';
import { importLimits, refuseLargeFile } from '../import-limits';
import { quote } from '../report';

const CHUNK_BYTES = 256 * 1024;

export interface Upload {
  /** Only its extension is used, as a hint at the format. */
  name: string;
  bytes: Uint8Array;
}

/** A file that can be read more than once, which detection needs, even when it came through a pipe. */
export class InputFile {
  private constructor(
    private readonly handle: FileHandle,
    readonly size: number,
    /** In lower case, with its dot. */
    readonly extension: string,
  ) {}

  /** `-` is standard input. */
  static async open(path: string): Promise<InputFile> {
    const handle = path === '-' ? await spool(process.stdin) : await openPath(path);
    return new InputFile(handle, (await handle.stat()).size, extname(path).toLowerCase());
  }

  static async of({ name, bytes }: Upload): Promise<InputFile> {
    return new InputFile(await spool(Readable.from([bytes])), bytes.length, extname(name).toLowerCase());
  }

  async read(position: number, length: number): Promise<Buffer> {
    const { buffer, bytesRead } = await this.handle.read(Buffer.allocUnsafe(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  }

  head(): Promise<Buffer> {
    return this.read(0, CHUNK_BYTES);
  }

  async *chunks(): AsyncGenerator<Buffer> {
    for (let position = 0; position < this.size; position += CHUNK_BYTES) yield await this.read(position, CHUNK_BYTES);
  }

  close(): Promise<void> {
    return this.handle.close();
  }
}

export async function openForReading(path: string): Promise<FileHandle> {
  const handle = await open(path).catch((error: NodeJS.ErrnoException) => {
    const reasons: Record<string, string> = { ENOENT: 'there is no such file', EACCES: 'permission denied' };
    throw new Error(`Cannot read ${quote(path)}: ${reasons[error.code ?? ''] ?? error.message}.`);
  });
  if (!(await handle.stat()).isDirectory()) return handle;
  await handle.close();
  throw new Error(`Cannot read ${quote(path)}: it is a folder.`);
}

async function openPath(path: string): Promise<FileHandle> {
  const handle = await openForReading(path);
  return (await handle.stat()).isFile() ? handle : spool(handle.createReadStream());
}

async function spool(stream: Readable): Promise<FileHandle> {
  const folder = await mkdtemp(join(tmpdir(), 'stemma-'));
  const handle = await open(join(folder, 'input'), 'w+');
  // Removed while open, so that not even a killed import leaves a copy behind.
  await rm(folder, { recursive: true, force: true });
  try {
    let size = 0;
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      refuseLargeFile((size += chunk.length), importLimits.textBytes, 'a file');
      await handle.writeFile(chunk);
    }
    return handle;
  } catch (error) {
    await handle.close();
    throw error;
  }
}
