/** The id of a record that implements `Node`: unique across types, and opaque to clients. */
export function encodeId(type: string, id: string): string {
  return Buffer.from(`${type}:${id}`).toString('base64url');
}

export function decodeId(globalId: string): { type: string; id: string } | undefined {
  const decoded = splitId(Buffer.from(globalId, 'base64url').toString());
  // Decoding skips stray characters, which would give one record many ids.
  return decoded && encodeId(decoded.type, decoded.id) === globalId ? decoded : undefined;
}

/** Splits the plain form `Type:id`, which is how history stores a reference. */
export function splitId(plain: string): { type: string; id: string } | undefined {
  const colon = plain.indexOf(':');
  return colon < 1 ? undefined : { type: plain.slice(0, colon), id: plain.slice(colon + 1) };
}
