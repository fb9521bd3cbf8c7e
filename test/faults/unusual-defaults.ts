import { queryOnce } from '../support/query-once';

const SETTINGS = {
  DateStyle: 'SQL, DMY',
  TimeZone: 'Asia/Kathmandu',
  IntervalStyle: 'sql_standard',
  extra_float_digits: '-5',
  bytea_output: 'escape',
  client_encoding: 'LATIN1',
  standard_conforming_strings: 'off',
  default_transaction_isolation: 'serializable',
  default_transaction_deferrable: 'on',
};

/** Gives new connections to the database at `url` settings that differ from PostgreSQL's own defaults. */
export async function setUnusualDefaults(url: string) {
  const database = new URL(url).pathname.slice(1);
  const statements = Object.entries(SETTINGS).map(
    ([name, value]) => `alter database ${database} set ${name} = '${value}'`,
  );
  await queryOnce(url, statements.join(';'));
}
