import type { SpawnedServer } from '../support/cli';
import { waitFor } from '../support/wait-for';

const WRITERS = 6;
const MAX_ROUNDS = 5000;
const CREATE = `mutation ($key: String!, $parent: Ref) {
  createCategory(input: { key: $key, name: $key, parent: $parent, children: [{ name: "a" }, { name: "b" }] }) { category { id } }
}`;
const MOVE = `mutation ($key: String!, $to: Ref) { moveCategory(input: { category: { key: $key }, to: $to }) { category { id } } }`;

/** Writers that create small subtrees and move them, until told to stop. They note what the server acknowledged. */
export function startWriteLoad(server: Pick<SpawnedServer, 'request'>, prefix: string) {
  const created: string[] = [];
  const movedUnder = new Map<string, string>();
  const errorCodes = new Set<string>();
  let stopped = false;

  async function acknowledged(mutation: string, variables: object) {
    const body = await server.request(mutation, variables).catch(() => undefined);
    for (const error of body?.errors ?? []) errorCodes.add(error.extensions.code);
    if (body && !body.errors) return true;
    await new Promise((resolve) => setTimeout(resolve, 20));
    return false;
  }

  const writers = Array.from({ length: WRITERS }, async (_, writer) => {
    for (let round = 0; round < MAX_ROUNDS && !stopped; round++) {
      const key = `${prefix}-${writer}-${round}`;
      if (!(await acknowledged(CREATE, { key }))) continue;
      const older = created.at(-1);
      created.push(key);
      if (older && (await acknowledged(MOVE, { key, to: { key: older } }))) movedUnder.set(key, older);
    }
  });

  return {
    errorCodes,
    async waitForMoreWrites(count = 20) {
      const target = movedUnder.size + count;
      await waitFor(() => movedUnder.size >= target);
    },
    async stop() {
      stopped = true;
      await Promise.all(writers);
    },
    /** Every acknowledged write is there, and no write is half there. */
    async expectKeptBy(reader: Pick<SpawnedServer, 'request'>) {
      const { data } = await reader.request(
        `query ($prefix: String) { categories(first: 10000, filter: { name: $prefix }) { nodes { key parent { key } children { nodes { key } } } } }`,
        { prefix },
      );
      const nodes: any[] = data.categories.nodes;
      const parents = new Map(nodes.map((node) => [node.key, node.parent?.key]));
      expect(created.filter((key) => !parents.has(key))).toEqual([]);
      expect([...movedUnder].filter(([key, parent]) => parents.get(key) !== parent)).toEqual([]);
      expect(nodes.filter((node) => node.children.nodes.filter((child: any) => !child.key).length !== 2)).toEqual([]);
    },
  };
}
