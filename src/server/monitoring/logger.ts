import pino, { type Logger } from 'pino';
import type { ServerSettings } from '../settings';

export function createLogger(settings: ServerSettings): Logger {
  // Standard output is left to the one line that gives the server's URL.
  return settings.logger ?? pino({ level: settings.logLevel }, pino.destination({ dest: 2, sync: true }));
}

/**
 * What may be logged of an error. Its other properties stay out, as drivers hang connection settings and
 * users' rows on them.
 */
export function describeError(error: unknown, settings: ServerSettings): { message: string; stack?: string } {
  const scrub = (text: string): string =>
    [settings.token, settings.readToken]
      .reduce<string>((rest, secret) => (secret ? rest.replaceAll(secret, '[redacted]') : rest), text)
      .replace(/(:\/\/)[^\s/]*@/g, '$1[redacted]@')
      .replace(/(password=|Bearer +)[^\s&]+/gi, '$1[redacted]');
  const { message, stack } = Object(error) as Partial<Error>;
  return { message: scrub(String(message ?? error)), stack: typeof stack === 'string' ? scrub(stack) : undefined };
}
