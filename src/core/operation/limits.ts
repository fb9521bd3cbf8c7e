/** The limits that the engine holds while an operation runs. */
export interface Limits {
  /** Values in one response: each record, each plain field, each 100 characters of text, and four for a field with subfields. */
  resultSize: number;
  /** 0 for none. */
  statementTimeoutMs: number;
  /** Levels of nesting in inputs and attributes. */
  inputDepth: number;
}

export const DEFAULT_LIMITS: Limits = { resultSize: 300_000, statementTimeoutMs: 30_000, inputDepth: 100 };
/** A field with subfields holds promises until it is loaded, which cost far more time and heap than a plain value. */
export const VALUES_PER_RELATION = 4;
export const DEFAULT_PAGE_SIZE = 100;
export const MAX_PAGE_SIZE = 10_000;
