import { randomBytes } from 'node:crypto';
import { createWriteStream, rmSync } from 'node:fs';
import { open, realpath, rename, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { quote } from './report';

export type Chunks = AsyncIterable<string | Buffer>;

/** Writes to standard output, or to a file that appears whole or not at all: a failure keeps the last good backup. */
export async function writeOutput(path: string | undefined, chunks: Chunks, mode = 0o666): Promise<void> {
  if (path === undefined || path === '-') return pipeline(chunks, process.stdout, { end: false });
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new Error(`Cannot write ${quote(path)}: it is a folder.`);
  if (existing && !existing.isFile()) return pipeline(chunks, createWriteStream(path));

  const target = existing ? await realpath(path) : path;
  const draft = `${target}.${randomBytes(4).toString('hex')}.part`;
  const handle = await open(draft, 'wx', existing?.mode ?? mode).catch((error: NodeJS.ErrnoException) => {
    throw new Error(
      `Cannot write ${quote(path)}: ${error.code === 'ENOENT' ? 'there is no such folder' : error.code}.`,
    );
  });
  const removeDraft = (): void => rmSync(draft, { force: true });
  process.once('exit', removeDraft);
  try {
    for await (const chunk of chunks) await handle.writeFile(chunk);
    await handle.sync();
    await handle.close();
    await rename(draft, target);
  } finally {
    await handle.close();
    removeDraft();
    process.off('exit', removeDraft);
  }
}
