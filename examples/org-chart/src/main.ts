import { openDatabase } from './database.js';
import { startServer } from './server.js';

if (!process.env.DATABASE_URL) throw new Error('Set DATABASE_URL to a PostgreSQL database.');
const orm = await openDatabase(process.env.DATABASE_URL);
await orm.migrator.up();
console.log(`Ready at ${(await startServer(orm, 4000)).url}`);
