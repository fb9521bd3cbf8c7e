import { GraphQLError } from 'graphql';

/** Turns a request away before anything is executed. Over HTTP it also sets the status and headers. */
export class Refusal extends GraphQLError {
  constructor(
    readonly status: number,
    code: string,
    message: string,
    readonly headers: Readonly<Record<string, string>> = {},
  ) {
    super(message, { extensions: { code } });
  }
}

export function badRequest(message: string, status: number = 400, headers?: Record<string, string>): Refusal {
  return new Refusal(status, 'BAD_REQUEST', message, headers);
}

export function limitExceeded(message: string, status: number = 400): Refusal {
  return new Refusal(status, 'LIMIT_EXCEEDED', message);
}

export function unauthenticated(message: string): Refusal {
  return new Refusal(401, 'UNAUTHENTICATED', message, { 'www-authenticate': 'Bearer' });
}

export function forbidden(message: string): Refusal {
  return new Refusal(403, 'FORBIDDEN', message);
}

export function unavailable(message: string): Refusal {
  return new Refusal(503, 'UNAVAILABLE', message, { 'retry-after': '1' });
}

export function unknownOperation(name: string | null | undefined): Refusal {
  const message = name
    ? `Unknown operation named ${JSON.stringify(name.slice(0, 100))}.`
    : 'Must provide operation name if query contains multiple operations.';
  return new Refusal(400, 'OPERATION_RESOLUTION_FAILURE', message);
}

export function notFound(): Refusal {
  return new Refusal(404, 'NOT_FOUND', 'There is nothing at this path. The API is at /graphql.');
}

const statuses = new Map([
  ['UNAUTHENTICATED', 401],
  ['FORBIDDEN', 403],
  ['INTERNAL_SERVER_ERROR', 500],
  ['UNAVAILABLE', 503],
]);

/** The status of a response that has no `data`, from its first error and the code that the client is given for it. */
export function statusOf(error: unknown, code: string | undefined): number {
  return error instanceof Refusal ? error.status : (statuses.get(code ?? '') ?? 400);
}
