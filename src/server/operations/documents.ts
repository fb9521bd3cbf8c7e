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

/** What a document takes of the limits that a batch shares. */
export interface DocumentCost {
  tokens: number;
  aliases: number;
  fields: number;
  comparisons: number;
}

/** A document that is valid and within the limits. */
export interface Prepared extends Pick<Measure, 'fields' | 'pathCharacters'> {
  document: DocumentNode;
  cost: DocumentCost;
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

  /** Throws if the document exceeds a limit by itself. One that cannot be parsed has no cost, and `prepare` says why. */
  costOf(query: string): DocumentCost | undefined {
    try {
      return (this.find(query) ?? this.measure(query).prepared).cost;
    } catch (error) {
      if (error instanceof Refusal) throw error;
      return undefined;
    }
  }

  private read(query: string): Prepared | { errors: GraphQLError[] } {
    const { prepared, cyclic } = this.measure(query);
    const errors = validate(this.schema, prepared.document, cyclic ? [NoFragmentCyclesRule] : specifiedRules, {
      maxErrors: 20,
    });
    if (errors.length > 0) return { errors: errors.map(classify) };
    return cyclic ? { errors: [cycle()] } : prepared;
  }

  /** Everything that comes before validation. */
  private measure(query: string): { prepared: Prepared; cyclic: boolean } {
    const source = new Source(query);
    const { tokens, lines, hasLongNumber } = scanDocument(source, this.limits);
    // To give a location graphql-js rescans the text, for each node of each error: in a huge text that takes seconds.
    const document = parse(source, { noLocation: query.length > 50_000 || lines > 1000 });
    const measure = measureDocument(document, this.limits);
    const { fields, aliases, pathCharacters, cyclic } = measure;
    const comparisons = cyclic ? 0 : checkValidationCost(measure, this.limits.maxValidationCost);
    const cost = { tokens, aliases, fields, comparisons };
    const bytes = 2 * query.length + bytesPerToken * tokens;
    return { prepared: { document, cost, fields, pathCharacters, hasLongNumber, bytes }, cyclic };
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
