import { buildSync } from 'esbuild';
import { buildSchema, getNamedType, isAbstractType } from 'graphql';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { possibleTypes, typePolicies } from '../../src/client';
import { fields } from '../../src/client/fields';

const root = join(__dirname, '../..');
const schema = buildSchema(readFileSync(join(root, 'schema.graphql'), 'utf8'));
const fieldsOf = (type) => Object.values<any>((schema.getType(type) as any).getFields());
const sortedNames = (list) => list.map(({ name }) => name).sort();

test('possibleTypes lists the types behind every interface and union', () => {
  const abstract = Object.values(schema.getTypeMap()).filter(isAbstractType);
  expect(possibleTypes).toEqual(
    Object.fromEntries(abstract.map((type) => [type.name, sortedNames(schema.getPossibleTypes(type))])),
  );
});

test.each(['Mutation', 'Subscription'])('every field of %s has a policy', (type) => {
  expect(Object.keys(typePolicies[type].fields!).sort()).toEqual(sortedNames(fieldsOf(type)));
});

test.each(['Query', ...possibleTypes.Node])('%s pages every list and tracks every field that can change', (type) => {
  const fixed = ['id', 'createdAt', ...(type === 'Relationship' ? ['type', 'from', 'to'] : [])];
  const all = fieldsOf(type).filter(({ name }) => !fixed.includes(name));
  const isList = (field) => /(Connection|Outline)$/.test(getNamedType(field.type)!.name);
  expect(fields[type].lists.toSorted()).toEqual(sortedNames(all.filter(isList)));
  expect(fields[type].values.toSorted()).toEqual(sortedNames(all.filter((field) => !isList(field))));
});

test('a browser bundle of the client holds nothing but the client', () => {
  const { metafile } = buildSync({
    absWorkingDir: root,
    entryPoints: ['src/client/index.ts'],
    bundle: true,
    write: false,
    metafile: true,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain('src/client/type-policies.ts');
  expect(inputs.filter((path) => !path.startsWith('src/client/'))).toEqual([]);
});
