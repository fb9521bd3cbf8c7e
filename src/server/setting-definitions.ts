import * as is from './setting-parsers';
import type { TextSettings } from './text-settings';

export interface SettingDefinition {
  key: keyof TextSettings;
  /** In commander's notation. Secrets have none, since other users of a machine can read command lines. */
  flag: string | undefined;
  env: string;
  help: string;
  default: unknown;
  parse(text: string): unknown;
  /** The flag may be given more than once, and the variable is a comma-separated list. */
  repeatable: boolean;
}

type Row = [flag: string | undefined, env: string, fallback: unknown, parse: (text: string) => unknown, help: string];

const count = is.wholeNumber(1);
const logLevel = is.oneOf('debug', 'info', 'warn', 'error', 'silent');

// prettier-ignore
const table: Record<keyof TextSettings, Row> = {
  port: ['--port <number>', 'PORT', 4000, is.wholeNumber(0, 65535), 'port to listen on; 0 picks a free one'],
  host: ['--host <address>', 'HOST', '127.0.0.1', is.word, 'address to listen on'],
  trace: ['--trace', 'STEMMA_TRACE', false, is.onOrOff, "list each response's SQL statements in its extensions; turns the cache off"],
  cacheMb: ['--cache-mb <number>', 'STEMMA_CACHE_MB', 64, is.wholeNumber(0), 'memory for cached responses; 0 turns the cache off'],
  logLevel: ['--log-level <level>', 'STEMMA_LOG_LEVEL', 'info', logLevel, 'debug (every request), info, warn, error or silent'],
  shutdownTimeoutMs: ['--shutdown-timeout-ms <number>', 'STEMMA_SHUTDOWN_TIMEOUT_MS', 30_000, is.wholeNumber(0), 'how long running requests get to finish at a stop'],

  token: [undefined, 'STEMMA_TOKEN', undefined, is.word, 'bearer token that may read and write'],
  readToken: [undefined, 'STEMMA_READ_TOKEN', undefined, is.word, 'bearer token that may only read'],
  jwksUrl: ['--jwks-url <url>', 'STEMMA_JWKS_URL', undefined, is.httpUrl, 'accept JWTs signed by the keys at this URL'],
  jwtIssuer: ['--jwt-issuer <text>', 'STEMMA_JWT_ISSUER', undefined, is.nonEmpty, 'the issuer that a JWT must name'],
  jwtAudience: ['--jwt-audience <text>', 'STEMMA_JWT_AUDIENCE', undefined, is.nonEmpty, 'the audience that a JWT must name'],
  jwtAudienceClaim: ['--jwt-audience-claim <claim>', 'STEMMA_JWT_AUDIENCE_CLAIM', 'aud', is.word, 'the claim that names the audience, such as client_id'],
  jwtRightsClaims: ['--jwt-rights-claim <claim>', 'STEMMA_JWT_RIGHTS_CLAIM', ['scope', 'scp'], is.word, 'a claim that holds the scopes, such as roles or realm_access.roles'],
  jwtClockSkewSeconds: ['--jwt-clock-skew-seconds <number>', 'STEMMA_JWT_CLOCK_SKEW_SECONDS', 10, is.wholeNumber(0, 300), "how far the issuer's clock may be ahead"],
  jwtReadScope: ['--jwt-read-scope <scope>', 'STEMMA_JWT_READ_SCOPE', 'stemma:read', is.word, 'the scope that lets a JWT read'],
  jwtWriteScope: ['--jwt-write-scope <scope>', 'STEMMA_JWT_WRITE_SCOPE', 'stemma:write', is.word, 'the scope that lets a JWT read and write'],
  publicRead: ['--public-read', 'STEMMA_PUBLIC_READ', false, is.onOrOff, 'let everyone read; writing needs a token'],
  allowUnauthenticated: ['--allow-unauthenticated', 'STEMMA_ALLOW_UNAUTHENTICATED', false, is.onOrOff, 'listen beyond loopback although anyone may read and write'],
  corsOrigins: ['--cors-origin <origin>', 'STEMMA_CORS_ORIGIN', [], is.origin, 'let pages of this origin call the API, besides those on localhost'],
  allowedHosts: ['--allowed-host <name>', 'STEMMA_ALLOWED_HOST', [], is.hostName, 'answer to this Host header, besides localhost'],

  maxBodyBytes: ['--max-body-bytes <number>', 'STEMMA_MAX_BODY_BYTES', 1_048_576, count, 'size of a request body or WebSocket message'],
  maxBatchSize: ['--max-batch-size <number>', 'STEMMA_MAX_BATCH_SIZE', 50, count, 'operations in one batch, which share the other limits'],
  maxUploadBytes: ['--max-upload-bytes <number>', 'STEMMA_MAX_UPLOAD_BYTES', 52_428_800, count, 'size of a file that is imported over HTTP'],
  maxTokens: ['--max-tokens <number>', 'STEMMA_MAX_TOKENS', 15_000, count, 'lexical tokens in a document'],
  maxDepth: ['--max-depth <number>', 'STEMMA_MAX_DEPTH', 100, count, 'nesting of fields'],
  maxAliases: ['--max-aliases <number>', 'STEMMA_MAX_ALIASES', 200, count, 'aliases in a document, counted through fragments'],
  maxFields: ['--max-fields <number>', 'STEMMA_MAX_FIELDS', 3000, count, 'fields and fragment uses in a document, counted through fragments'],
  maxValidationCost: ['--max-validation-cost <number>', 'STEMMA_MAX_VALIDATION_COST', 100_000, count, 'comparisons needed to validate a document'],
  maxInputDepth: ['--max-input-depth <number>', 'STEMMA_MAX_INPUT_DEPTH', 100, is.wholeNumber(1, 500), 'nesting of inputs and attributes'],
  maxResultSize: ['--max-result-size <number>', 'STEMMA_MAX_RESULT_SIZE', 300_000, count, 'values in one result'],
  statementTimeoutMs: ['--statement-timeout-ms <number>', 'STEMMA_STATEMENT_TIMEOUT_MS', 30_000, count, 'time for one SQL statement'],
  maxRequests: ['--max-requests <number>', 'STEMMA_MAX_REQUESTS', 500, count, 'requests running or waiting; more get 503'],
  maxSubscriptions: ['--max-subscriptions <number>', 'STEMMA_MAX_SUBSCRIPTIONS', 100, count, 'open operations on one WebSocket'],
  maxWebsockets: ['--max-websockets <number>', 'STEMMA_MAX_WEBSOCKETS', 2000, count, 'open WebSockets; more get 503'],
  maxUnsentBytes: ['--max-unsent-bytes <number>', 'STEMMA_MAX_UNSENT_BYTES', 134_217_728, count, 'responses waiting for slow clients; beyond it the slowest are disconnected'],

  poolSize: ['--pool-size <number>', 'STEMMA_POOL_SIZE', 10, count, 'connections in each database pool'],
  replicaUrls: ['--replica-url <url>', 'STEMMA_REPLICA_URL', [], is.postgresUrl, 'send queries to this streaming replica'],
  listenUrl: ['--listen-url <url>', 'STEMMA_LISTEN_URL', undefined, is.postgresUrl, 'direct connection for LISTEN, when the database URL is a transaction pooler'],
};

/** Every setting of `stemma serve` but the database's location. */
export const settingDefinitions: readonly SettingDefinition[] = Object.entries(table).map(
  ([key, [flag, env, fallback, parse, help]]) => ({
    key: key as keyof TextSettings,
    flag,
    env,
    help,
    default: fallback,
    parse,
    repeatable: Array.isArray(fallback),
  }),
);
