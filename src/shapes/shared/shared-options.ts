import { DeclarationError } from '../../core/errors/declaration-error';

/** A field's name, or its name and a description of your own. */
export type FieldName = string | { name: string; description: string };

/** The fields to generate. Those left out do not exist. */
export type FieldNames<Kind extends string> = Partial<Record<Kind, FieldName>>;

export type PropertyOf<T> = keyof T & string;

export interface SharedOptions {
  /** Records every change in history. */
  history?: boolean;
  /** Roles for the generated fields, as in `@Authorized(roles)`. Mutations fall back on `read`. */
  authorized?: { read?: unknown[]; write?: unknown[] };
}

export const SHARED_OPTIONS = ['history', 'authorized', 'fields', 'queries', 'mutations'];

/** TypeScript catches these, but a misspelt option in plain JavaScript would silently do nothing. */
export function checkKeys(where: string, given: object | undefined, allowed: string[]): void {
  const unknown = Object.keys(given ?? {}).find((key) => !allowed.includes(key));
  if (unknown) throw new DeclarationError(`${where} has no "${unknown}". Use one of: ${allowed.join(', ')}.`);
}

export function nameOf(field: FieldName): string {
  return typeof field === 'string' ? field : field.name;
}
