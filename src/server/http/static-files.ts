import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { extname, join } from 'node:path';
import { notFound } from '../refusal';
import type { Services } from '../services';
import { chooseEncoding, compress } from './compression';
import { send, type Reply } from './respond';

interface StaticFile {
  modified: number;
  tag: string;
  content: Buffer;
}

const mediaTypes = new Map([
  ['.html', 'text/html; charset=utf-8'],
  ['.js', 'text/javascript; charset=utf-8'],
  ['.css', 'text/css; charset=utf-8'],
  ['.txt', 'text/plain; charset=utf-8'],
  ['.json', 'application/json'],
  ['.map', 'application/json'],
  ['.svg', 'image/svg+xml'],
  ['.png', 'image/png'],
  ['.ico', 'image/x-icon'],
  ['.ttf', 'font/ttf'],
  ['.woff', 'font/woff'],
  ['.woff2', 'font/woff2'],
]);

// The playground's editor sets styles from script and runs workers.
const contentSecurityPolicy =
  "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; " +
  "font-src 'self' data:; worker-src 'self' blob:; connect-src 'self'; " +
  "base-uri 'none'; form-action 'self'; frame-ancestors 'none'";

/** No segment starts with a dot and nothing is percent-decoded, so a path cannot leave the folder. */
const plainPath = /^[\w-][\w.-]*(\/[\w-][\w.-]*)*$/;

const builtPages = join(__dirname, __filename.endsWith('.ts') ? '../../../dist/web' : '../../../web');

/** The built pages and their assets, each compressed once and then kept in memory. */
export class StaticFiles {
  private readonly files = new Map<string, Promise<StaticFile>>();

  constructor(private readonly services: Services) {}

  async serve(path: string, request: IncomingMessage, reply: Reply): Promise<void> {
    if (!plainPath.test(path)) throw notFound();
    const file = await this.load(join(this.services.settings.webRoot ?? builtPages, path));
    const encoding = chooseEncoding(request.headers['accept-encoding']);
    Object.assign(reply.headers, {
      'content-type': mediaTypes.get(extname(path)) ?? 'application/octet-stream',
      'content-security-policy': contentSecurityPolicy,
      'referrer-policy': 'no-referrer',
      // The bundler puts a hash of the content into such names.
      'cache-control': /-[A-Z\d]{8}\.\w+$/.test(path) ? 'public, max-age=31536000, immutable' : 'no-cache',
      etag: `W/${file.tag}`,
      vary: 'Accept, Accept-Encoding, Origin',
    });
    if (request.headers['if-none-match']?.includes(file.tag)) return send(this.services, reply, 304);
    const body = encoding ? await compress(file.content, encoding) : file.content;
    if (encoding) reply.headers['content-encoding'] = encoding;
    send(this.services, reply, 200, body);
  }

  private async load(path: string): Promise<StaticFile> {
    const stats = await stat(path).catch(() => undefined);
    if (!stats?.isFile()) throw notFound();
    // Where the file system ignores case, a client could otherwise fill the memory with many spellings of one name.
    const key = path.toLowerCase();
    const known = this.files.get(key);
    if (known && (await known).modified === stats.mtimeMs) return known;
    const file = read(path, stats.mtimeMs);
    this.files.set(key, file);
    file.catch(() => this.files.delete(key));
    return file;
  }
}

async function read(path: string, modified: number): Promise<StaticFile> {
  const content = await readFile(path);
  return { modified, content, tag: `"${createHash('sha256').update(content).digest('base64url').slice(0, 22)}"` };
}
