import { ExactNumber, keepValue, stringifyExactJson } from '../exact-json';
import { quote } from '../report';
import type { Attributes, TypeDefinition } from '../record-source';
import type { LoadContext } from './load-context';
import { checkText } from './storable';

export interface NamedTypeDefinition extends TypeDefinition {
  /** Undefined until a new type is saved. */
  id?: string;
  name: string;
}

export const TYPE_COLUMNS = `id, name, inverse_name as "inverseName", description, is_symmetric as symmetric,
  is_repeatable as repeatable, attributes_schema as "attributesSchema"`;

/** The types that a file uses, numbered from 0. Names match whatever their case, and so do inverse names. */
export class RelationshipTypes {
  readonly used: NamedTypeDefinition[] = [];
  private readonly byName = new Map<string, { type: NamedTypeDefinition; swapped: boolean; number?: number }>();

  private constructor(private readonly context: LoadContext) {}

  static async load(context: LoadContext): Promise<RelationshipTypes> {
    const types = new RelationshipTypes(context);
    const { rows } = await context.client.query<NamedTypeDefinition>(
      `select ${TYPE_COLUMNS} from stemma_relationship_type`,
    );
    for (const type of rows) types.register(type);
    return types;
  }

  has(name: string): boolean {
    return this.byName.has(name.toLowerCase());
  }

  /** `definition` only shapes a type that does not exist yet. `swapped` is set for an inverse name. */
  use(
    name: string,
    line: number,
    definition: TypeDefinition,
  ): { type: NamedTypeDefinition; number: number; swapped: boolean } {
    if (!this.has(name)) {
      checkText(name, line);
      this.register({ ...definition, id: undefined, name });
    }
    const entry = this.byName.get(name.toLowerCase())!;
    if (entry.number === undefined) {
      if (!this.used.includes(entry.type)) this.used.push(entry.type);
      entry.number = this.used.indexOf(entry.type);
    }
    return { ...entry, number: entry.number };
  }

  async save(): Promise<void> {
    const { client, report } = this.context;
    const unsaved = this.used.filter(({ id }) => id === undefined);
    for (const type of unsaved) {
      const { name, inverseName, description, symmetric = false, repeatable = false, attributesSchema } = type;
      const { rows } = await client
        .query<{ id: string }>(
          `insert into stemma_relationship_type (name, inverse_name, description, is_symmetric, is_repeatable, attributes_schema)
           values ($1, $2, $3, $4, $5, $6) returning id`,
          [
            name,
            inverseName,
            description,
            symmetric,
            repeatable,
            attributesSchema && stringifyExactJson(attributesSchema),
          ],
        )
        .catch((error: Error) => {
          throw new Error(`Cannot create the relationship type ${quote(name)}: ${error.message}.`);
        });
      type.id = rows[0].id;
    }
    if (unsaved.length > 0) report.tally('relationship types', this.used.length, { created: unsaved.length });
  }

  private register(type: NamedTypeDefinition): void {
    if (type.inverseName && !this.has(type.inverseName))
      this.byName.set(type.inverseName.toLowerCase(), { type, swapped: true });
    this.byName.set(type.name.toLowerCase(), { type, swapped: false });
  }
}

/** A cell has no type of its own, so where the schema names one for it, that overrules the guess. */
export function fitToSchema(attributes: Attributes, { attributesSchema }: NamedTypeDefinition): Attributes {
  const properties = attributesSchema?.properties as Record<string, { type?: unknown } | undefined> | undefined;
  if (!properties) return attributes;
  function fit(value: unknown, type: unknown): unknown {
    if (type === 'string' && (typeof value === 'number' || value instanceof ExactNumber)) return String(value);
    if (typeof value !== 'string') return value;
    if (type === 'boolean' && /^(true|false)$/i.test(value)) return value.toLowerCase() === 'true';
    return (type === 'number' || type === 'integer') && /^[-+]?\d+(\.\d+)?(e[-+]?\d{1,2})?$/i.test(value)
      ? keepValue(value.replace(/^\+?(-?)0*(?=\d)/, '$1'))
      : value;
  }
  return Object.fromEntries(
    Object.entries(attributes).map(([name, value]) => [name, fit(value, properties[name]?.type)]),
  );
}
