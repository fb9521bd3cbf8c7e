export type ResponseBody = string | Buffer;

/**
 * Node sends a short string in one write with the headers, which is fastest. A long text becomes a Buffer, so that a
 * cached response is not encoded again each time it is sent.
 */
export function toBody(text: string): ResponseBody {
  return text.length < 8192 ? text : Buffer.from(text);
}
