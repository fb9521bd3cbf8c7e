// What the import routes send. The explorer imports these types, so this file imports no code.
import type { ImportKind } from '../../transfer/import-options';
import type { Report } from '../../transfer/report';

export interface ImportParameter {
  /** The flag without its dashes. */
  name: string;
  help: string;
  kinds: readonly ImportKind[];
  /** What the help calls its value, such as `column`. A switch has none. */
  value: string | undefined;
}

/** The answer to `GET /import`. */
export interface ImportOffer {
  maxBytes: number;
  formats: readonly string[];
  parameters: ImportParameter[];
}

export type ImportSummary = Pick<
  Report,
  'reading' | 'table' | 'preview' | 'tallies' | 'warnings' | 'doubts' | 'warningCount' | 'commit'
>;

export interface Progress {
  step: string;
  count?: number;
}

/** The answer to an upload. After a failure, `report` says how far the file was understood. */
export interface ImportAnswer {
  report?: ImportSummary;
  errors?: { message: string }[];
}
