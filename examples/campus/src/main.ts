import { openDatabase, startCampus } from './campus';

if (!process.env.DATABASE_URL) throw new Error('Set DATABASE_URL to a PostgreSQL database.');
void openDatabase(process.env.DATABASE_URL)
  .then((orm) => startCampus(orm, 4000))
  .then(({ url }) => console.log(`Ready at ${url}`));
