import { createServer } from 'node:http';
import pg from 'pg';
import postgraphile4 from 'postgraphile-4';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 10, idleTimeoutMillis: 0 });
const handler = postgraphile4.postgraphile(pool, 'peer', {
  disableDefaultMutations: true,
  disableQueryLog: true,
  dynamicJson: true,
  graphiql: false,
  legacyRelations: 'omit',
  setofFunctionsContainNulls: false,
});

createServer(handler).listen(Number(process.env.PORT), '127.0.0.1');
process.on('SIGINT', () => process.exit());
