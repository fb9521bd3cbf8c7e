import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { RequestRecord } from '../monitoring/request-log';
import { presentErrors } from '../operations/run-operation';
import { Refusal } from '../refusal';
import type { Services } from '../services';
import { jsonType } from './media-types';

export type Body = string | Buffer;

/** One HTTP request's way out. */
export interface Reply {
  response: ServerResponse;
  record: RequestRecord;
  /** Gathered as the request passes each stage, and written in one go. */
  headers: OutgoingHttpHeaders;
}

/** A short text goes out in one write with the headers. A long one is encoded once, for every time it is sent. */
export function toBody(text: string): Body {
  return text.length < 8192 ? text : Buffer.from(text);
}

export function send({ admission }: Services, { response, headers }: Reply, status: number, body?: Body): void {
  if (body !== undefined) headers['content-length'] = Buffer.byteLength(body);
  if (admission.stopping) headers.connection = 'close';
  response.writeHead(status, headers).end(body);
}

export function sendJson(services: Services, reply: Reply, status: number, value: unknown): void {
  reply.headers['content-type'] ??= jsonType;
  send(services, reply, status, JSON.stringify(value));
}

/** Answers a request that could not be executed. */
export function sendErrors(services: Services, reply: Reply, thrown: readonly unknown[]): void {
  const errors = presentErrors(services, reply.record, thrown);
  if (reply.response.headersSent) return void reply.response.destroy();
  const [first] = thrown;
  if (first instanceof Refusal) Object.assign(reply.headers, first.headers);
  sendJson(services, reply, first instanceof Refusal ? first.status : statusOf(reply.record.errorCode), { errors });
}

const statuses = new Map([
  ['UNAUTHENTICATED', 401],
  ['FORBIDDEN', 403],
  ['INTERNAL_SERVER_ERROR', 500],
  ['UNAVAILABLE', 503],
]);

/** The status of a response that has no `data`. */
export function statusOf(errorCode: string | undefined): number {
  return statuses.get(errorCode ?? '') ?? 400;
}
