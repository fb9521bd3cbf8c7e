import { copyOf } from '../data/data-set.ts';
import { peopleSet } from '../data/people.ts';
import { widestKey, wordnetSet } from '../data/wordnet.ts';
import type { Cluster } from '../harness/cluster.ts';
import { ask, post } from '../harness/load.ts';
import { atMost, count, printTable, progress } from '../harness/report.ts';
import { startStemma } from '../harness/servers.ts';

const HEAP_MB = 512;
// The first runs are interpreted and the later ones compiled; the slowest counts.
const TRIES = 5;

const nest = (open: string, close: string, times: number): string =>
  `${open.repeat(times)} name ${close.repeat(times)}`;
const BLOW_UPS = [
  {
    title: '`children { parent { children … } }`, five times over',
    set: wordnetSet,
    root: `category(key: "${widestKey}")`,
    selection: nest('children { nodes { name parent { ', '} } }', 5),
  },
  {
    title: 'friends of friends, six deep',
    set: peopleSet,
    root: 'person(key: "p1")',
    selection: nest('connections { nodes { name ', '} }', 6),
  },
];

async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function measureLimits(cluster: Cluster): Promise<void> {
  const rows: string[][] = [];
  for (const { title, set, root, selection } of BLOW_UPS) {
    const server = await startStemma(await copyOf(cluster, set), [], [`--max-old-space-size=${HEAP_MB}`]);
    progress(title);
    const stops: number[] = [];
    const waits: number[] = [];

    async function blowUp(): Promise<void> {
      const { errors } = await post(server.port, { query: `{ ${root} { ${selection} } }` });
      const code = errors?.[0].extensions.code;
      if (code !== 'LIMIT_EXCEEDED') throw new Error(`${title} ended with ${code ?? 'no error'}`);
    }
    async function attempts(): Promise<void> {
      while (stops.length < TRIES) stops.push(await timed(blowUp));
    }
    async function otherClient(): Promise<void> {
      while (stops.length < TRIES) waits.push(await timed(() => ask(server.port, { query: `{ ${root} { name } }` })));
    }
    await Promise.all([attempts(), otherClient()]);

    const slowest = atMost(`stopping ${title}, ms`, Math.max(...stops), 2000, count);
    rows.push([title, slowest, count(waits.reduce((a, b) => Math.max(a, b))), count(await server.stop())]);
  }
  printTable(
    `Stopping a blown-up query under a ${HEAP_MB} MB heap`,
    ['Query', `Slowest of ${TRIES}, ms`, "Another client's longest wait, ms", 'Peak MB'],
    rows,
  );
}
