import {
  GraphQLError,
  NoFragmentCyclesRule,
  parse,
  Source,
  specifiedRules,
  validate,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { limitExceeded, Refusal } from '../refusal';
import { scanDocument } from './check-nesting';
import { blamesValue, withCode } from './format-errors';
import { measureDocument, type DocumentLimits, type Measure } from './measure-document';
import { checkValidationCost } from './validation-cost';

/** A document that is valid and within the limits. */
export interface Prepared extends Pick<Measure, 'fields' | 'pathCharacters'> {
  document: DocumentNode;
  /** An estimate of the memory that it takes. */
  bytes: number;
  /** Whether it has a number that a double would round. */
  hasLongNumber: boolean;
}

const bytesPerToken = 400;

/** Parses, measures and validates documents, for HTTP and WebSocket alike, and remembers the good ones. */
export class Documents {
  private readonly cache = new LRUCache<string, Prepared>({
    max: 1000,
    maxSize: 32 * 2 ** 20,
    sizeCalculation: (prepared) => prepared.bytes,
  });

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: DocumentLimits,
  ) {}

  /** The document, if it is remembered. */
  find(query: string): Prepared | undefined {
    return this.cache.get(query);
  }

  prepare(query: string): Prepared | { errors: GraphQLError[] } {
    const known = this.find(query);
    if (known) return known;
    try {
      const prepared = this.read(query);
      if ('document' in prepared) this.cache.set(query, prepared);
      return prepared;
    } catch (error) {
      if (error instanceof Refusal) return { errors: [error] };
      if (error instanceof GraphQLError) return { errors: [withCode(error, 'GRAPHQL_PARSE_FAILED')] };
      // The stack can still overflow on a long chain of fragments, or where the limits have been raised very far.
      if ((error as Error).name === 'RangeError')
        return { errors: [limitExceeded('The document is nested too deeply.')] };
      throw error;
    }
  }

  private read(query: string): Prepared | { errors: GraphQLError[] } {
    const source = new Source(query);
    const { tokens, lines, hasLongNumber } = scanDocument(source, this.limits);
    // To give a location graphql-js rescans the text, for each node of each error: in a huge text that takes seconds.
    const document = parse(source, { noLocation: query.length > 50_000 || lines > 1000 });
    const measure = measureDocument(document, this.limits);
    if (!measure.cyclic) checkValidationCost(measure, this.limits.maxValidationCost);
    const rules = measure.cyclic ? [NoFragmentCyclesRule] : specifiedRules;
    const errors = validate(this.schema, document, rules, { maxErrors: 20 });
    if (errors.length > 0 || measure.cyclic) return { errors: errors.length > 0 ? errors.map(classify) : [cycle()] };
    const { fields, pathCharacters } = measure;
    return { document, fields, pathCharacters, hasLongNumber, bytes: 2 * query.length + bytesPerToken * tokens };
  }
}

function classify(error: GraphQLError): GraphQLError {
  if (error.extensions.code !== undefined) return error;
  return withCode(error, blamesValue(error) ? 'BAD_USER_INPUT' : 'GRAPHQL_VALIDATION_FAILED');
}

/** The standard rule overlooks a cycle behind a fragment name that is defined twice. */
function cycle(): GraphQLError {
  return new GraphQLError('A fragment spreads itself.', { extensions: { code: 'GRAPHQL_VALIDATION_FAILED' } });
}
