// The part of check-real-data.mjs that asks the API about an imported file.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const { createServer } = createRequire(import.meta.url)('../dist/src/index.js');

async function outlineEqualsChildren(ask) {
  const nested = (levels) => `nodes { id ${levels > 0 ? `children(first: 10000) { ${nested(levels - 1)} }` : ''} }`;
  const flatten = ({ nodes }, depth, parentId) =>
    nodes.flatMap(({ id, children }) => [{ depth, parentId, node: { id } }, ...flatten(children, depth + 1, id)]);
  const expected = flatten((await ask(`{ rootCategories { ${nested(10)} } }`)).rootCategories, 0, null);

  const edges = [];
  for (let pageInfo = { hasNextPage: true }; pageInfo.hasNextPage;) {
    const { page } = await ask(
      `query ($after: String) {
        page: categoryOutline(first: 500, after: $after) { edges { depth parentId node { id } } pageInfo { hasNextPage endCursor } }
      }`,
      { after: pageInfo.endCursor },
    );
    edges.push(...page.edges);
    ({ pageInfo } = page);
  }
  assert.equal(edges.length, 5595);
  assert.deepEqual(edges, expected);
}

async function royalRelatives(ask) {
  const answers = await ask(`{
    kinship(of: { key: "I52" }, to: { key: "I57" }) { name }
    personPath(from: { key: "I1" }, to: { key: "I4" }) { label }
  }`);
  assert.deepEqual(answers, {
    kinship: { name: 'second cousin once removed' },
    personPath: [{ label: null }, { label: 'CHILD' }],
  });
}

const CHECKS = { 'google-en-US.txt': outlineEqualsChildren, 'royal92.ged': royalRelatives };

/** Does nothing for a file of which no answers are known. */
export async function checkAnswers(fileName, databaseUrl) {
  if (!CHECKS[fileName]) return;
  const server = await createServer({ databaseUrl, builtInModel: true, port: 0, logLevel: 'error' });
  try {
    await CHECKS[fileName](async (query, variables) => {
      const headers = { 'content-type': 'application/json' };
      const response = await fetch(server.url, { method: 'POST', headers, body: JSON.stringify({ query, variables }) });
      const { data, errors } = await response.json();
      assert.deepEqual(errors, undefined);
      return data;
    });
  } finally {
    await server.stop();
  }
}
