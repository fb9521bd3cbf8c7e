import { InvalidArgumentError } from 'commander';

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

/** Strict, because `new Date` guesses at "1/2/30" and rolls 30 February over, and what is pruned is gone. */
export function parseDate(text: string): Date {
  const day = ISO_DATE.exec(text)?.[1];
  const date = new Date(text);
  if (day === undefined || Number.isNaN(date.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    throw new InvalidArgumentError('It must be a day such as 2030-01-31, or a time with its zone: 2030-01-31T12:00Z.');
  }
  return date;
}

/** A commit's id, or else a day or a time. */
export function parseMoment(text: string): { commit: string } | { time: Date } {
  if (/^\d+(-[0-9a-f]{6})?$/.test(text)) return { commit: text };
  try {
    return { time: parseDate(text) };
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message.replace('must be', "must be a commit's id,"));
  }
}
