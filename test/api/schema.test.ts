import { getIntrospectionQuery } from 'graphql';
import { useApi } from './support/api';

const api = useApi();
let types: any[];
let directives: any[];
beforeAll(async () => {
  const { __schema } = await api.data(getIntrospectionQuery());
  types = __schema.types.filter((type) => !type.name.startsWith('__'));
  directives = __schema.directives;
});

function undescribed(element, owner = ''): string[] {
  const name = owner ? `${owner}.${element.name}` : element.name;
  const parts = [element.fields, element.inputFields, element.enumValues, element.args].flatMap((list) => list ?? []);
  return [...(element.description?.trim() ? [] : [name]), ...parts.flatMap((part) => undescribed(part, name))];
}

test('every type, field, argument, value and directive has a description', () => {
  expect(types.map((type) => type.name)).toContain('Category');
  expect([...types, ...directives].flatMap((element) => undescribed(element))).toEqual([]);
});

test('every connection pages in both directions', () => {
  const connections = types
    .flatMap((type) => type.fields ?? [])
    .filter((field) => field.type.ofType?.name?.endsWith('Connection'));
  expect(connections.length).toBeGreaterThan(20);
  for (const { name, args } of connections) {
    expect([name, args.map((arg) => arg.name)]).toEqual([
      name,
      expect.arrayContaining(['first', 'after', 'last', 'before']),
    ]);
  }
});
