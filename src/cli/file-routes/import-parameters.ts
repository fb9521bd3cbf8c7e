import { badRequest } from '../../server/refusal';
import { importFlags } from '../../transfer/import-flags';
import { importFormats, type ImportKind, type ImportOptions } from '../../transfer/import-options';
import { quote } from '../../transfer/report';
import type { ImportParameter } from './import-messages';

export const importParameters: ImportParameter[] = Object.values(importFlags)
  .flat()
  .map(([flag, help, kinds]) => {
    const [, name, value] = /^--(\S+)(?: <(.+)>)?$/.exec(flag)!;
    return { name, help, kinds, value };
  });

/** Reads the flags of `stemma import` from a URL's parameters. */
export function readImportOptions(kind: ImportKind, parameters: URLSearchParams): ImportOptions {
  const options: Record<string, unknown> = {};
  for (const [name, text] of parameters) {
    if (name === 'file-name') continue;
    const parameter = importParameters.find((known) => known.name === name && known.kinds.includes(kind));
    if (!parameter) throw badRequest(`An import of ${kind} has no parameter ${quote(name)}.`);
    options[name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())] = readValue(parameter, text);
  }
  return options;
}

function readValue({ name, value }: ImportParameter, text: string): unknown {
  const refuse = (wanted: string): never => {
    throw badRequest(`The parameter ${name} must be ${wanted}.`);
  };
  if (value === undefined) return ['', 'true', 'false'].includes(text) ? text !== 'false' : refuse('true or false');
  if (name === 'header-row') return /^\d{1,9}$/.test(text) ? Number(text) : refuse('a line number, or 0');
  if (name === 'format' && !importFormats.some((format) => format === text))
    refuse(`one of ${importFormats.join(', ')}`);
  return text === '' || text.includes('\0') ? refuse('a text that is not empty and has no NUL') : text;
}
