import { DatabaseError } from 'pg';
import { quote } from '../report';
import type { FileRecords } from './file-records';

const SHOWN = 40;

/** The database finds loops, also those that pass through records outside the file. This adds the file's lines. */
export function spellLoop(records: FileRecords): (error: unknown) => never {
  return (error) => {
    if (!(error instanceof DatabaseError) || error.constraint !== 'stemma_no_loop' || !error.detail) throw error;
    const { ids, names } = JSON.parse(error.detail) as { ids: (string | number)[]; names: string[] };
    const steps = ids.slice(0, SHOWN).map((id, at) => {
      const number = records.ids.indexOf(Number(id));
      if (number < 0 || number >= records.count) return `${quote(names[at])} (in the database)`;
      const key = records.keyOf(number);
      return `${quote(names[at])} (${key === null || key === names[at] ? '' : `key ${quote(key)}, `}line ${records.lines[number]})`;
    });
    if (ids.length > SHOWN) steps.push(`${ids.length - SHOWN} more`);
    throw new Error(`The import would make a loop: ${[...steps, quote(names[0])].join(' > ')}.`);
  };
}
