import { availableParallelism, cpus, totalmem } from 'node:os';
import { type Cluster, startCluster } from './harness/cluster.ts';
import { options, type Section } from './harness/options.ts';
import { stopAll } from './harness/processes.ts';
import { count, printTargetSummary, progress } from './harness/report.ts';
import { measureUnrepeatedQueries } from './sections/unrepeated.ts';
import { measureImports } from './sections/import.ts';
import { measureLimits } from './sections/limits.ts';
import { measureOutline } from './sections/outline.ts';
import { measurePast } from './sections/past.ts';
import { measureFriends, measureReads } from './sections/reads.ts';
import { measureScale } from './sections/scale.ts';
import { measureShortestPath } from './sections/shortest-path.ts';
import { measureSlowCommits } from './sections/slow-commits.ts';
import { measureWrites } from './sections/writes.ts';

const SECTIONS: Record<Section, (cluster: Cluster) => Promise<void>> = {
  reads: measureReads,
  friends: measureFriends,
  path: measureShortestPath,
  scale: measureScale,
  outline: measureOutline,
  writes: measureWrites,
  'slow-commits': measureSlowCommits,
  limits: measureLimits,
  unrepeated: measureUnrepeatedQueries,
  import: measureImports,
  past: measurePast,
};

for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void stopAll().then(() => process.exit(130)));

try {
  const cluster = await startCluster(options.keep);
  const [{ server_version: version }] = await cluster.admin.sql('show server_version');
  console.log(
    `${availableParallelism()} cores (${cpus()[0].model}), ${count(totalmem() / 2 ** 30)} GB, ` +
      `Node.js ${process.versions.node}, PostgreSQL ${version}. ` +
      `${options.rounds} rounds of ${options.seconds} s after ${options.warmup} s of warming up.`,
  );
  for (const section of options.sections) await SECTIONS[section](cluster);
  printTargetSummary();
  progress('done');
} catch (error) {
  console.error(error);
  process.exitCode = 1;
} finally {
  await stopAll();
}
