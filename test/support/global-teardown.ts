import { queryOnce } from './query-once';

export default async function globalTeardown() {
  const { testCluster } = globalThis as any;
  if (testCluster) return testCluster.remove();

  const { STEMMA_TEST_CLUSTER_URL: url, STEMMA_TEST_PREFIX: prefix } = process.env;
  const left = await queryOnce(url!, 'select datname from pg_database where starts_with(datname, $1)', [prefix]);
  for (const { datname } of left) await queryOnce(url!, `drop database ${datname} with (force)`);
}
