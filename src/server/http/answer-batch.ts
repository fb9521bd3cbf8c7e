import type { OutgoingHttpHeaders } from 'node:http';
import { finishLog, startLog } from '../monitoring/request-log';
import { checkBatchCost } from '../operations/batch-cost';
import { presentErrors } from '../operations/present-result';
import { badRequest, limitExceeded, statusOf } from '../refusal';
import type { Services } from '../services';
import { parseBody, type BatchProgress } from './http-call';
import type { Answer, Reply } from './respond';
import { toBody } from './response-body';

/** Answers one operation of a batch as if it had been a request of its own, with `text` as its body. */
type AnswerOne = (text: string, reply: Reply, progress: BatchProgress) => Promise<Answer>;

/** These would be true of one operation, but not of the response that holds them all. */
const ownHeaders = new Set(['allow', 'cache-control', 'etag', 'retry-after', 'www-authenticate']);

/** A value of the result budget stands for up to this many characters of text. */
const charactersPerValue = 100;

export function isBatch(body: string): boolean {
  return body[0] !== '{' && /^\s*\[/.test(body);
}

/**
 * Answers an array of operations, as Apollo's BatchHttpLink sends it. They run one after another, so each sees the
 * writes before it, and together they take no more of the server than one request does. The status is 200 whatever
 * becomes of each, because the link would take any other as the failure of all.
 */
export async function answerBatch(services: Services, text: string, reply: Reply, one: AnswerOne): Promise<Answer> {
  const { settings, documents, persistedQueries, logger, metrics } = services;
  const operations = parseBody({ method: 'POST', text }) as unknown[];
  if (operations.length === 0) throw badRequest('The batch is empty.');
  if (operations.length > settings.maxBatchSize) {
    throw limitExceeded(`The batch has more than ${settings.maxBatchSize} operations (--max-batch-size).`);
  }
  const queries = operations.flatMap((operation) => persistedQueries.queryOf(operation) ?? []);
  checkBatchCost(documents, queries, settings);

  const progress: BatchProgress = { spent: 0 };
  const bodies: string[] = [];
  let characters = 0;
  for (const operation of splitArray(text)) {
    const log = { ...startLog(reply.log.id), actor: reply.log.actor };
    const own: Reply = { response: reply.response, log, headers: {} };
    let answer: Answer;
    try {
      if (progress.spent > settings.maxResultSize) {
        throw limitExceeded(
          `The operations before this one have used up the batch's ${settings.maxResultSize} values ` +
            '(--max-result-size), so it was not executed.',
        );
      }
      answer = await one(operation, own, progress);
    } catch (error) {
      const errors = presentErrors(services, log, [error]);
      answer = { status: statusOf(error, log.errorCode), body: JSON.stringify({ errors }) };
    }
    finishLog(log, answer.status, logger, metrics);
    addHeaders(reply.headers, own.headers);
    bodies.push(answer.body.toString());
    // A cached response and introspection spend no budget, so they are counted by their length.
    characters += answer.body.length;
    progress.spent = Math.max(progress.spent, Math.floor(characters / charactersPerValue));
  }
  return { status: 200, body: toBody(`[${bodies.join(',')}]`) };
}

/** The entries of a valid JSON array as they were written. Parsing and writing them again would round long numbers. */
function splitArray(json: string): string[] {
  const entries: string[] = [];
  let depth = 0;
  let start = json.indexOf('[') + 1;
  for (const { 0: token, index } of json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{},]/g)) {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    if (depth === 0 || (depth === 1 && token === ',')) {
      entries.push(json.slice(start, index));
      start = index + 1;
    }
  }
  return entries;
}

function addHeaders(all: OutgoingHttpHeaders, added: OutgoingHttpHeaders): void {
  for (const [name, value] of Object.entries(added)) {
    if (name === 'set-cookie') all[name] = [all[name] ?? [], String(value)].flat();
    else if (name === 'vary') all.vary = [...new Set([all.vary ?? [], value].flat().join(', ').split(', '))].join(', ');
    else if (name !== 'content-type' && !ownHeaders.has(name)) all[name] = value;
  }
}
