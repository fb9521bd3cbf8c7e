import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isInputObjectType,
  isListType,
  isObjectType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLType,
  type GraphQLSchema,
  type ValueNode,
} from 'graphql';

export interface QueryTraits {
  /** The variables of @skip and @include. Each combination of their values is compiled apart. */
  conditions: string[];
  /** Variables within a list or object literal. Compiled code turns a missing one into null, and checks no null. */
  nested: string[];
}

/** Looks a valid query over for what graphql-jit treats unlike graphql-js. `undefined` means: do not compile it. */
export function findQueryTraits(schema: GraphQLSchema, document: DocumentNode): QueryTraits | undefined {
  const types = new TypeInfo(schema);
  const conditions = new Set<string>();
  const nested = new Set<string>();
  let compilable = true;

  /** `type` is undefined inside the literal of a scalar such as JSONObject, where compiled code loses variables. */
  function inspect(value: ValueNode, type: GraphQLType | undefined): void {
    if (value.kind === Kind.VARIABLE) {
      nested.add(value.name.value);
      if (!type) compilable = false;
    } else if (value.kind === Kind.LIST) {
      const list = getNullableType(type);
      for (const item of value.values) inspect(item, isListType(list) ? list.ofType : undefined);
    } else if (value.kind === Kind.OBJECT) {
      const object = getNamedType(type);
      const fields = isInputObjectType(object) ? object.getFields() : undefined;
      for (const field of value.fields) inspect(field.value, fields?.[field.name.value].type);
    }
  }

  const visitor = visitWithTypeInfo(types, {
    Field(node) {
      const type = getNamedType(types.getType());
      // Compiled code cannot wait for `resolveType` or `isTypeOf`, nor survive their throwing.
      if (isAbstractType(type) || (isObjectType(type) && type.isTypeOf)) compilable = false;
      // It tells places in a query apart by their names joined with "_".
      const name = (node.alias ?? node.name).value;
      if (name.includes('_') && name !== '__typename') compilable = false;
    },
    Directive({ name, arguments: args }) {
      const condition = name.value === 'skip' || name.value === 'include' ? args?.[0].value : undefined;
      if (condition?.kind === Kind.VARIABLE) conditions.add(condition.name.value);
    },
    Argument({ value }) {
      if (value.kind !== Kind.VARIABLE) inspect(value, types.getInputType() ?? undefined);
    },
    VariableDefinition({ variable }) {
      // It finds a value for a missing $constructor.
      if (variable.name.value in Object.prototype) compilable = false;
    },
  });
  visit(document, visitor);
  return compilable ? { conditions: [...conditions], nested: [...nested] } : undefined;
}
