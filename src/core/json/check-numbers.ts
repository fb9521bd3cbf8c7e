import {
  getNamedType,
  isInputObjectType,
  Kind,
  separateOperations,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  type GraphQLType,
  type OperationDefinitionNode,
  type ValueNode,
} from 'graphql';
import { quoted, StemmaError } from '../errors/stemma-error';
import { JSON_SCALARS, survivesAsDouble } from './json-numbers';

// Refuses an input number that would be rounded on its way in. The JSONObject scalar cannot do that: applications use
// the same one, and it sees a variable only after its digits are gone. A Float is approximate by nature, so it passes.

/** The scalars that keep a literal's digits, but get a variable as a double. */
const WHOLE_NUMBER_SCALARS = new Set(['ID', 'BigInt', 'Long']);

interface Inputs {
  operation: OperationDefinitionNode;
  variables: Record<string, unknown>;
  /** Throws for a number in a variable that has been rounded, or may have been. */
  checkNumber(value: number, name: string): void;
}

/** For a server that has the request's text. `marked` are its variables from `parseMarkingLongNumbers`. */
export function checkOperationNumbers(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  marked: Inputs['variables'],
): void {
  checkArguments(schema, document, { operation, variables: marked, checkNumber: checkMark });
}

/** For an application's own server, where the variables have been parsed before Stemma sees them. */
export function checkParsedOperationNumbers(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Inputs['variables'] = {},
): void {
  checkArguments(schema, document, { operation, variables, checkNumber: checkMagnitude });
}

/** The same for one field. */
export function checkFieldNumbers(info: GraphQLResolveInfo): true {
  const inputs: Inputs = { operation: info.operation, variables: info.variableValues, checkNumber: checkMagnitude };
  const { args } = info.parentType.getFields()[info.fieldName];
  for (const { name, value } of info.fieldNodes[0].arguments ?? []) {
    const argument = args.find((candidate) => candidate.name === name.value);
    if (argument) checkLiteral(value, argument.type, name.value, inputs);
  }
  return true;
}

/** The same for a JSON value, where nothing is known of the field that it came from. */
export function checkMagnitudes(value: unknown, name: string): void {
  if (typeof value === 'number') checkMagnitude(value, name);
  if (typeof value !== 'object' || value === null) return;
  for (const [key, entry] of Object.entries(value)) checkMagnitudes(entry, Array.isArray(value) ? name : key);
}

function checkArguments(schema: GraphQLSchema, document: DocumentNode, inputs: Inputs): void {
  const types = new TypeInfo(schema);
  visit(
    separateOperations(document)[inputs.operation.name?.value ?? ''],
    visitWithTypeInfo(types, {
      Argument: ({ name, value }) => checkLiteral(value, types.getInputType()!, name.value, inputs),
    }),
  );
}

function checkMark(value: number, name: string): void {
  if (!Number.isFinite(value)) throw wouldBeRounded(`The number in ${quoted(name)}`);
}

/** Beyond 2^53, a double stands for several whole numbers, and nothing shows which of them was sent. */
function checkMagnitude(value: number, name: string): void {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return;
  throw new StemmaError(
    'BAD_USER_INPUT',
    `The number in ${quoted(name)} is beyond ±${Number.MAX_SAFE_INTEGER}, and may have been rounded. Send it as a string.`,
  );
}

function wouldBeRounded(what: string): StemmaError {
  return new StemmaError(
    'BAD_USER_INPUT',
    `${what} does not fit a 64-bit float, and would be rounded. Send it as a string, or with fewer digits.`,
  );
}

function checkLiteral(node: ValueNode, expected: GraphQLType | undefined, name: string, inputs: Inputs): void {
  const type = getNamedType(expected);
  if (!type) return;
  if (node.kind === Kind.LIST) {
    for (const element of node.values) checkLiteral(element, type, name, inputs);
  } else if (node.kind === Kind.OBJECT) {
    for (const field of node.fields)
      checkLiteral(field.value, typeOf(type, field.name.value), field.name.value, inputs);
  } else if (node.kind === Kind.VARIABLE) {
    // The place where a variable is used decides, since a Float variable may stand inside a JSON literal.
    const { value: variable } = node.name;
    const definition = inputs.operation.variableDefinitions?.find((each) => each.variable.name.value === variable);
    if (definition?.defaultValue) checkLiteral(definition.defaultValue, type, name, inputs);
    checkValue(inputs.variables[variable], type, name, inputs);
  } else if (node.kind === Kind.INT || node.kind === Kind.FLOAT) {
    if (JSON_SCALARS.has(type.name) && !survivesAsDouble(node.value)) {
      throw wouldBeRounded(`The number ${quoted(node.value).slice(1, -1)} in ${quoted(name)}`);
    }
  }
}

function checkValue(value: unknown, expected: GraphQLType | undefined, name: string, inputs: Inputs): void {
  const type = getNamedType(expected);
  if (!type) return;
  if (typeof value === 'number') {
    if (JSON_SCALARS.has(type.name) || WHOLE_NUMBER_SCALARS.has(type.name)) inputs.checkNumber(value, name);
  } else if (Array.isArray(value)) {
    for (const element of value) checkValue(element, type, name, inputs);
  } else if (typeof value === 'object' && value !== null) {
    for (const [key, entry] of Object.entries(value)) checkValue(entry, typeOf(type, key), key, inputs);
  }
}

/** The type of a member of an object. Everything inside JSON is JSON. */
function typeOf(type: GraphQLNamedType, key: string): GraphQLType | undefined {
  if (isInputObjectType(type)) return type.getFields()[key]?.type;
  return JSON_SCALARS.has(type.name) ? type : undefined;
}
