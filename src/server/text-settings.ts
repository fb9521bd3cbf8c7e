/** The settings that the command line and the environment can give. `settingDefinitions` describes each. */
export interface TextSettings {
  port: number;
  host: string;
  trace: boolean;
  cacheMb: number;
  logLevel: string;
  shutdownTimeoutMs: number;

  token: string | undefined;
  readToken: string | undefined;
  jwksUrl: string | undefined;
  jwtIssuer: string | undefined;
  jwtAudience: string | undefined;
  jwtAudienceClaim: string;
  jwtRightsClaims: string[];
  jwtClockSkewSeconds: number;
  jwtReadScope: string;
  jwtWriteScope: string;
  publicRead: boolean;
  allowUnauthenticated: boolean;
  corsOrigins: string[];
  allowedHosts: string[];

  maxBodyBytes: number;
  maxBatchSize: number;
  maxUploadBytes: number;
  maxTokens: number;
  maxDepth: number;
  maxAliases: number;
  maxFields: number;
  maxValidationCost: number;
  maxInputDepth: number;
  maxResultSize: number;
  statementTimeoutMs: number;
  maxRequests: number;
  maxSubscriptions: number;
  maxWebsockets: number;
  maxUnsentBytes: number;

  poolSize: number;
  replicaUrls: string[];
  listenUrl: string | undefined;
}
