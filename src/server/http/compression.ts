import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import Negotiator from 'negotiator';

type Encoding = 'br' | 'gzip';

// Higher settings take several times as long, and save little more.
const compressors: Record<Encoding, (body: Buffer) => Promise<Buffer>> = {
  br: (body) => promisify(brotliCompress)(body, { params: { [constants.BROTLI_PARAM_QUALITY]: 4 } }),
  gzip: (body) => promisify(gzip)(body, { level: 4 }),
};

/** A cached response or a page is the same Buffer each time that it is sent, so it is compressed only once. */
const compressed = new WeakMap<Buffer, Partial<Record<Encoding, Promise<Buffer>>>>();

let lastAccepted: string | undefined;
let lastChoice: Encoding | undefined;

/** The best encoding that an Accept-Encoding header allows, if any. */
export function chooseEncoding(accepted: string | undefined): Encoding | undefined {
  // Clients send the same header every time, and parsing it is slow.
  if (accepted !== lastAccepted) {
    const allowed = new Negotiator({ headers: { 'accept-encoding': accepted } }).encodings(['br', 'gzip']);
    lastChoice = (['br', 'gzip'] as const).find((encoding) => allowed.includes(encoding));
    lastAccepted = accepted;
  }
  return lastChoice;
}

/** The work is done in Node's thread pool, so other requests go on. */
export function compress(body: Buffer, encoding: Encoding): Promise<Buffer> {
  const forms = compressed.get(body) ?? {};
  compressed.set(body, forms);
  return (forms[encoding] ??= compressors[encoding](body));
}
