// The part of check-real-data.mjs that asks the API about an imported file.
import assert from 'node:assert/strict';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { parse } from 'csv-parse/sync';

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

async function payrollEqualsPlainSum(ask, path) {
  const employees = parse(await readFile(path), { columns: true, bom: true });
  const payrollUnder = (id) =>
    employees
      .filter((employee) => employee.MANAGER_ID === id)
      .reduce((sum, employee) => sum + Number(employee.SALARY) + payrollUnder(employee.EMPLOYEE_ID), 0);
  const { people } = await ask(
    `{ people(first: 200) { nodes { key allReports { stats(attribute: ["SALARY"]) { sum } } } } }`,
  );
  assert.equal(employees.length, 107);
  assert.deepEqual(
    new Map(people.nodes.map(({ key, allReports }) => [key, allReports.stats.sum ?? 0])),
    new Map(employees.map(({ EMPLOYEE_ID }) => [EMPLOYEE_ID, payrollUnder(EMPLOYEE_ID)])),
  );
}

const CHECKS = {
  'google-en-US.txt': outlineEqualsChildren,
  'oracle-hr-employees.csv': payrollEqualsPlainSum,
  'royal92.ged': royalRelatives,
};

/** Does nothing for a file of which no answers are known. */
export async function checkAnswers(path, databaseUrl) {
  const check = CHECKS[basename(path)];
  if (!check) return;
  const server = await createServer({ databaseUrl, builtInModel: true, port: 0, logLevel: 'error' });
  try {
    await check(async (query, variables) => {
      const headers = { 'content-type': 'application/json' };
      const response = await fetch(server.url, { method: 'POST', headers, body: JSON.stringify({ query, variables }) });
      const { data, errors } = await response.json();
      assert.deepEqual(errors, undefined);
      return data;
    }, path);
  } finally {
    await server.stop();
  }
}
