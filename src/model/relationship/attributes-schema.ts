import { Ajv, type Options, type ValidateFunction } from 'ajv';
import addFormats from 'ajv-formats';
import { Ajv2019 } from 'ajv/dist/2019';
import { Ajv2020 } from 'ajv/dist/2020';
import { LRUCache } from 'lru-cache';
import { RE2JS } from 're2js';
import { StemmaError } from '../../shapes';

/** Says what is wrong with a relationship's attributes, if anything. */
export type AttributesCheck = (attributes: unknown) => string | undefined;

// Clients write these patterns, and JavaScript's own engine can take exponential time on them.
const linearRegExp = Object.assign(
  (pattern: string): { test(text: string): boolean; toString(): string } => {
    const compiled = RE2JS.compile(RE2JS.translateRegExp(pattern));
    return { test: (text) => compiled.matcher(text).find(), toString: () => pattern };
  },
  { code: 'linearRegExp' },
);
const OPTIONS: Options = { strict: false, logger: false, ownProperties: true, code: { regExp: linearRegExp } };

const compiled = new LRUCache<string, AttributesCheck>({ max: 100 });

/** Takes draft 2020-12, or the draft that `$schema` names (07 or 2019-09). Fails with BAD_USER_INPUT on anything else. */
export function compileAttributesSchema(schema: object): AttributesCheck {
  const text = JSON.stringify(schema);
  let check = compiled.get(text);
  if (!check) compiled.set(text, (check = toCheck(compile(JSON.parse(text) as Record<string, unknown>))));
  return check;
}

function compile({ $schema, $async: _async, ...schema }: Record<string, unknown>): ValidateFunction {
  const draft = String($schema);
  const ajv = new (/draft-0[67]/.test(draft) ? Ajv : draft.includes('2019-09') ? Ajv2019 : Ajv2020)(OPTIONS);
  try {
    return addFormats(ajv).compile(schema);
  } catch (error) {
    throw new StemmaError(
      'BAD_USER_INPUT',
      `The attributesSchema is no valid JSON Schema: ${(error as Error).message}.`,
    );
  }
}

function toCheck(validate: ValidateFunction): AttributesCheck {
  return (attributes) => {
    try {
      if (validate(attributes)) return undefined;
    } catch {
      return 'attributes cannot be checked, because the schema refers to itself without end';
    }
    const { instancePath, message, params } = validate.errors![0];
    const choices = (params.allowedValues ?? params.additionalProperty) as unknown;
    return `attributes${instancePath.replaceAll('/', '.')} ${message}${choices === undefined ? '' : `: ${JSON.stringify(choices)}`}`;
  };
}
