import { isUtf8 } from 'node:buffer';
import type { IncomingMessage } from 'node:http';
import { isJson } from '../access/prevent-csrf';
import { badRequest, limitExceeded, type Refusal } from '../refusal';

/** The text of a POST body. */
export async function readBody(request: IncomingMessage, maxBytes: number): Promise<string> {
  const type = request.headers['content-type'];
  if (type !== 'application/json' && (!isJson(type) || /charset=(?!"?utf-?8\b)/i.test(type!))) {
    throw badRequest('Send the body as application/json, in UTF-8.', 415);
  }
  const body = await readBytes(request, maxBytes, '--max-body-bytes');
  // Decoding would quietly put U+FFFD into the user's data.
  if (!isUtf8(body)) throw badRequest('The body is not valid UTF-8.');
  return body.toString();
}

/** Past the limit, which `flag` sets, the rest is discarded unread, so that the client gets to see the 413. */
export function readBytes(request: IncomingMessage, maxBytes: number, flag: string): Promise<Buffer> {
  const { 'content-encoding': encoding, 'content-length': length } = request.headers;
  if (encoding !== undefined && encoding !== 'identity') throw badRequest('Send the body uncompressed.', 415);
  if (Number(length) > maxBytes) throw tooLarge(maxBytes, flag);
  if (request.destroyed) throw brokenOff();

  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    request.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= maxBytes) chunks.push(chunk);
      else if (size - chunk.length <= maxBytes) {
        chunks.length = 0;
        reject(tooLarge(maxBytes, flag));
      }
    });
    request.on('end', () => resolve(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks)));
    request.on('error', () => reject(brokenOff()));
  });
}

function tooLarge(maxBytes: number, flag: string): Refusal {
  return limitExceeded(`The body is larger than ${maxBytes} bytes (${flag}).`, 413);
}

function brokenOff(): Refusal {
  return badRequest('The connection closed before the body was complete.');
}
