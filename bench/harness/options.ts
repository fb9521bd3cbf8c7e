import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

const SECTIONS = [
  'reads',
  'friends',
  'path',
  'scale',
  'outline',
  'writes',
  'slow-commits',
  'limits',
  'unrepeated',
  'import',
  'past',
] as const;
const QUERIES = ['parent', 'children', 'ancestors', 'descendants'] as const;
const COLUMNS = ['off', 'renames', 'moves'] as const;
export type Section = (typeof SECTIONS)[number];
export type QueryName = (typeof QUERIES)[number];
export type Column = (typeof COLUMNS)[number];

const HELP = `npm run bench -- [options]

  --only LIST      sections: ${SECTIONS.join(', ')}
  --query LIST     rows of "reads": ${QUERIES.join(', ')}
  --column LIST    columns of "reads": ${COLUMNS.join(', ')}
  --stemma-only    leave out the peers
  --beside FOLDER  also measure "reads" on another built checkout, with its cache off
  --seconds N      length of a round (0.7)
  --rounds N       rounds, of which the median counts (11)
  --warmup N       seconds of load on each new server before the rounds (4)
  --size N         factor on the generated data sets, from 0.02 (1)
  --keep FOLDER    keep PostgreSQL's files there, and reuse the loaded data in the next run
  --profile FOLDER write a CPU profile of each Stemma process there`;

function fail(message: string): never {
  console.error(`${message}\n\n${HELP}`);
  process.exit(2);
}

function readFlags() {
  const [text, flag] = [{ type: 'string' }, { type: 'boolean' }] as const;
  const lists = { only: text, query: text, column: text };
  const numbers = { seconds: text, rounds: text, warmup: text, size: text };
  try {
    return parseArgs({
      options: { ...lists, ...numbers, keep: text, profile: text, beside: text, 'stemma-only': flag, help: flag },
    });
  } catch (error) {
    fail((error as Error).message);
  }
}

const flags = readFlags().values;
if (flags.help) {
  console.log(HELP);
  process.exit(0);
}

function chosen<T extends string>(flag: 'only' | 'query' | 'column', all: readonly T[]): T[] {
  const names = flags[flag]?.split(',') ?? all;
  const unknown = names.find((name) => !all.includes(name as T));
  if (unknown !== undefined) fail(`--${flag} does not know "${unknown}".`);
  return all.filter((name) => names.includes(name));
}

function number(flag: 'seconds' | 'rounds' | 'warmup' | 'size', fallback: number, least: number): number {
  const value = Number(flags[flag] ?? fallback);
  return Number.isFinite(value) && value >= least ? value : fail(`--${flag} takes a number from ${least}.`);
}

export const options = {
  sections: chosen('only', SECTIONS),
  queries: chosen('query', QUERIES),
  columns: chosen('column', COLUMNS),
  peers: !flags['stemma-only'],
  seconds: number('seconds', 0.7, 0.1),
  rounds: Math.round(number('rounds', 11, 1)),
  warmup: number('warmup', 4, 0),
  size: number('size', 1, 0.02),
  keep: flags.keep && resolve(flags.keep),
  beside: flags.beside && resolve(flags.beside),
  profile: flags.profile && resolve(flags.profile),
};

/** A generated data set's size, after `--size`. */
export const sized = (records: number): number => Math.round(records * options.size);
