import { randomBytes } from 'node:crypto';
import { startCluster } from './cluster';

/**
 * One PostgreSQL for the whole run: the one at STEMMA_TEST_DATABASE_URL, or else a throwaway one, made with the
 * programs in STEMMA_TEST_POSTGRES_BIN or with the embedded ones.
 */
export default async function globalSetup() {
  process.env.STEMMA_TEST_PREFIX = `stemma_test_${randomBytes(4).toString('hex')}`;
  if (!process.env.STEMMA_TEST_DATABASE_URL) {
    (globalThis as any).testCluster = await startCluster({ bin: process.env.STEMMA_TEST_POSTGRES_BIN });
  }
  process.env.STEMMA_TEST_CLUSTER_URL = process.env.STEMMA_TEST_DATABASE_URL || (globalThis as any).testCluster.url;
}
