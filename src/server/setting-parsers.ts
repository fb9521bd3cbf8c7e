import { readUrlParameters } from '../database/url/url-parameters';

// Each parser throws the end of the sentence "<setting> must be …".

export function wholeNumber(min: number, max: number = 2 ** 31 - 1): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new Error(`a whole number from ${min} to ${max}`);
  };
}

export function onOrOff(text: string): boolean {
  if (/^(true|1|yes|on)$/i.test(text)) return true;
  if (/^(false|0|no|off)$/i.test(text)) return false;
  throw new Error('true or false');
}

export function oneOf(...choices: string[]): (text: string) => string {
  return (text) => {
    if (choices.includes(text)) return text;
    throw new Error(`one of ${choices.join(', ')}`);
  };
}

export function nonEmpty(text: string): string {
  if (text.trim() !== '') return text;
  throw new Error('a text that is not empty');
}

/** Anything else could not be sent in a header, or as one of several scopes. */
export function word(text: string): string {
  if (/^[!-~]+$/.test(text)) return text;
  throw new Error('printable ASCII without spaces');
}

export function httpUrl(text: string): string {
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return text;
  throw new Error('an https:// or http:// URL');
}

export function postgresUrl(text: string): string {
  if (!/^postgres(ql)?:\/\//.test(text)) throw new Error('a postgres:// URL');
  try {
    readUrlParameters(text);
    return text;
  } catch (error) {
    throw new Error(`a URL that Stemma can follow. ${(error as Error).message.replace(/\.$/, '')}`, { cause: error });
  }
}

export function origin(text: string): string {
  if (text === '*') return text;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.host && !url.host.includes('*') && /^\/?$/.test(url.pathname)) return `${url.protocol}//${url.host}`;
  throw new Error('an origin such as https://app.example.com, or *');
}

export function hostName(text: string): string {
  if (/^([\w.-]+|\[[\da-f:.]+\])$/i.test(text)) return text.toLowerCase();
  throw new Error('a host name without a scheme or port, such as api.example.com');
}
