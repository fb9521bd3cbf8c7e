import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { RequestLog } from '../monitoring/request-log';
import { presentErrors } from '../operations/present-result';
import { Refusal, statusOf } from '../refusal';
import type { Services } from '../services';
import { jsonType } from './media-types';
import type { ResponseBody } from './response-body';

/** The response to one HTTP request, while it is being put together. */
export interface Reply {
  response: ServerResponse;
  log: RequestLog;
  /** Gathered as the request passes each stage, and written in one go. */
  headers: OutgoingHttpHeaders;
}

/** What a GraphQL request is to be answered with. */
export interface Answer {
  status: number;
  body: ResponseBody;
}

export function send({ admission }: Services, { response, headers }: Reply, status: number, body?: ResponseBody): void {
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
  const errors = presentErrors(services, reply.log, thrown);
  if (reply.response.headersSent) return void reply.response.destroy();
  const [first] = thrown;
  if (first instanceof Refusal) Object.assign(reply.headers, first.headers);
  sendJson(services, reply, statusOf(first, reply.log.errorCode), { errors });
}
