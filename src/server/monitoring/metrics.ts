import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Runtime } from '../../core/engine/runtime';
import type { Admission } from '../admission';
import type { ResponseCache } from '../http/response-cache';
import type { Executor } from '../operations/executor';

const seconds = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 30];

// All servers of a process share these two, because a Runtime needs its `onStatement` before its server exists.
const statementDuration = new Histogram({
  name: 'stemma_statement_duration_seconds',
  help: 'Time taken by SQL statements.',
  buckets: seconds,
  registers: [],
});
const batchSize = new Histogram({
  name: 'stemma_statement_batch_size',
  help: 'Keys answered by one SQL statement.',
  buckets: [1, 2, 5, 10, 25, 100, 250, 1000, 10_000],
  registers: [],
});

export function observeStatement(statement: { batchSize: number; durationMs: number }): void {
  statementDuration.observe(statement.durationMs / 1000);
  batchSize.observe(statement.batchSize);
}

interface Sources {
  runtime: Runtime;
  admission: Admission;
  cache: ResponseCache;
  executor: Executor;
}

type Samples = number | [labels: Record<string, string>, value: number][];

/** Counts that other parts keep anyway are read when scraped, so that they cost a request nothing. */
export class Metrics {
  readonly registry = new Registry();
  websockets = 0;
  subscriptions = 0;

  private readonly requestDuration = new Histogram({
    name: 'stemma_request_duration_seconds',
    help: 'Time taken by GraphQL requests; for a subscription, to start it.',
    labelNames: ['type'],
    buckets: seconds,
    registers: [this.registry],
  });
  private readonly requestErrors = new Counter({
    name: 'stemma_request_errors_total',
    help: 'GraphQL requests that failed, by the code of their first error.',
    labelNames: ['code'],
    registers: [this.registry],
  });

  constructor({ runtime, admission, cache, executor }: Sources) {
    this.registry.registerMetric(statementDuration);
    this.registry.registerMetric(batchSize);
    this.add('stemma_requests_in_progress', 'Requests running or waiting.', () => admission.running);
    this.add('stemma_requests_shed_total', 'Requests refused because of overload.', () => admission.shed);
    this.add('stemma_cache_requests_total', 'Queries that the response cache could have served.', () => [
      [{ result: 'hit' }, cache.hits],
      [{ result: 'miss' }, cache.misses],
    ]);
    this.add('stemma_cache_bytes', 'Memory held by cached responses.', () => cache.bytes);
    this.add('stemma_compiled_queries', 'Queries held in compiled form.', () => executor.compiledCount);
    this.add('stemma_websockets', 'Open WebSockets.', () => this.websockets);
    this.add('stemma_subscriptions', 'Open subscriptions.', () => this.subscriptions);
    this.add('stemma_pool_connections', 'Database connections.', () =>
      runtime.database.poolStats().flatMap<[Record<string, string>, number]>(({ pool, total, idle }) => [
        [{ pool, state: 'busy' }, total - idle],
        [{ pool, state: 'idle' }, idle],
      ]),
    );
    this.add('stemma_pool_waiting', 'Operations waiting for a database connection.', () =>
      runtime.database.poolStats().map(({ pool, waiting }) => [{ pool }, waiting]),
    );
    this.add('process_resident_memory_bytes', 'Resident memory of the process.', () => process.memoryUsage.rss());
    this.add('process_cpu_seconds_total', 'User and system CPU time of the process.', () => {
      const { user, system } = process.cpuUsage();
      return (user + system) / 1e6;
    });
  }

  observeRequest(type: string, durationMs: number, errorCode: string | undefined): void {
    this.requestDuration.observe({ type }, durationMs / 1000);
    if (errorCode !== undefined) this.requestErrors.inc({ code: errorCode });
  }

  private add(name: string, help: string, read: () => Samples): void {
    const collect = (): void => {
      const samples = read();
      metric.reset();
      if (typeof samples === 'number') metric.inc(samples);
      else for (const [labels, value] of samples) metric.inc(labels, value);
    };
    const initial = read();
    const labelNames = typeof initial === 'number' ? [] : ['result', 'pool', 'state'];
    const options = { name, help, labelNames, collect, registers: [this.registry] };
    const metric: Counter = name.endsWith('_total') ? new Counter(options) : new Gauge(options);
  }
}
