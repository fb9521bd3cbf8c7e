import { createHash } from 'node:crypto';
import { DatabaseSchema, SqlSchemaGenerator } from '@mikro-orm/postgresql';

const generator = SqlSchemaGenerator.prototype as any;

// If this fails, read MikroORM's change against src/library/internals/schema-generator.ts, then record the new digests.
test('the methods of MikroORM that Stemma wraps or mirrors are unchanged', () => {
  const methods = {
    prepareSchemaForComparison: generator.prepareSchemaForComparison,
    getOrderedMetadata: generator.getOrderedMetadata,
    truncate: generator.clearDatabase,
    delete: Object.getPrototypeOf(generator).clearDatabase,
    dropSchema: generator.dropSchema,
    prune: DatabaseSchema.prototype.prune,
  };
  const digests = Object.entries(methods).map(
    ([name, method]) => `${name} ${createHash('sha256').update(method.toString()).digest('hex').slice(0, 12)}`,
  );
  expect(digests).toMatchInlineSnapshot(`
   [
     "prepareSchemaForComparison 6c5d85cddff7",
     "getOrderedMetadata 42f3ab53c586",
     "truncate a3b2b0884752",
     "delete c4f6bd8a734b",
     "dropSchema 684bbb2afc0a",
     "prune 955b4784bdce",
   ]
  `);
});
