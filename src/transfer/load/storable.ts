import { stringifyExactJson } from '../exact-json';
import { importLimits } from '../import-limits';
import { lineError, quote } from '../report';
import type { Attributes } from '../record-source';

// JSON can spell a NUL or half of a surrogate pair, and PostgreSQL stores neither.
const UNSTORABLE = /[\0\p{Cs}]/u;
const UNSTORABLE_IN_JSON = /(?<!\\)(?:\\\\)*\\u(?:0000|d[89a-f])/;
const REASON = 'holds a NUL or half a character, which cannot be stored.';

export function isStorable(text: string): boolean {
  return !UNSTORABLE.test(text);
}

export function checkText(text: string | null | undefined, line: number): void {
  if (text && !isStorable(text)) throw lineError(line, `${quote(text)} ${REASON}`);
}

export function checkKey(key: string, line: number): void {
  checkText(key, line);
  if (key === '' || (key.length > importLimits.keyLength && [...key].length > importLimits.keyLength)) {
    throw lineError(line, `the key ${quote(key)} must have 1 to ${importLimits.keyLength} characters.`);
  }
}

export function attributesToJson(attributes: Attributes, line: number): string {
  if (nestsDeeperThan(attributes, importLimits.attributeDepth))
    throw lineError(line, `an attribute is nested more than ${importLimits.attributeDepth} deep.`);
  const json = stringifyExactJson(attributes);
  if (json.includes('\\u') && UNSTORABLE_IN_JSON.test(json)) throw lineError(line, `an attribute ${REASON}`);
  return json;
}

function nestsDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((inner) => nestsDeeperThan(inner, depth - 1));
}
