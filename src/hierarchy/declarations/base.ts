import type { Catalog } from '../../graph/catalog';
import { checkInput } from '../../graph/check-input';
import { defineField, defineObjectType, type FieldDefinition, type FieldShape } from '../../graph/define-field';
import { describeType, fieldsOf, hasResolver } from '../../graph/graphql-metadata';
import { loadRelation, type Relation } from '../../graph/load';
import { Declaration, DeclarationError, type Class, type Problem } from '../../graph/model';
import type { Operation } from '../../graph/operation';
import type { Table } from '../../graph/table';
import { SEARCH_ARGS, PAGE_ARGS } from '../../graph/types/connection';
import { findMissingGuards } from '../checks';
import { checkKeys, type FieldName } from './options';

/** A field that a declaration can offer, given its name. @internal */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each field has its own arguments
export type FieldTemplate = (name: string) => Omit<FieldDefinition<any>, 'name'>;

/** What the kinds of declaration share. */
export abstract class BoundDeclaration extends Declaration {
  private generated: Class[] | undefined;

  /** @internal */
  protected abstract readonly label: string;
  /** @internal */
  protected abstract defineFields(catalog: Catalog): Class[];
  /** @internal */
  protected abstract findProblems(operation: Operation): Promise<Problem[]>;

  /** TypeGraphQL's metadata is global, so fields are defined once, however many schemas use them. @internal */
  resolvers(catalog: Catalog): Class[] {
    return (this.generated ??= this.defineFields(catalog));
  }

  /** @internal */
  async check(operation: Operation): Promise<Problem[]> {
    return [
      ...(await findMissingGuards(operation, this.guards(operation.catalog))),
      ...(await this.findProblems(operation)),
    ];
  }

  /** What `register` bound. @internal */
  protected bound<T>(catalog: Catalog): T {
    return catalog.bind<T>(this, () => {
      throw new DeclarationError(`${this.label} is used but not declared. Add it to \`declarations\`.`);
    });
  }

  /** Defines the fields that the user has named. @internal */
  protected generate(
    option: string,
    names: Partial<Record<string, FieldName>> | undefined,
    templates: Record<string, FieldTemplate>,
  ): Class[] {
    checkKeys(`\`${option}\` of ${this.label}`, names, Object.keys(templates));
    return Object.entries(names ?? {}).flatMap(([kind, given]) => {
      if (given === undefined) return [];
      const own = typeof given === 'string' ? { name: given } : given;
      if (!/^[_a-z]\w*$/i.test(own.name)) {
        throw new DeclarationError(
          `\`${option}.${kind}\` of ${this.label} must be a GraphQL field name, not ${JSON.stringify(own.name)}.`,
        );
      }
      const definition = { ...templates[kind](own.name), ...own };
      if (typeof definition.on !== 'string') this.checkIsFree(definition.on, definition);
      return defineField(definition);
    });
  }

  private checkIsFree(owner: Class, { name, type }: { name: string; type: FieldShape['type'] }): void {
    if (!describeType(owner).name)
      throw new DeclarationError(`${owner.name} is no GraphQL type. Add @ObjectType() to it.`);
    const existing = fieldsOf(owner).find((field) => field.schemaName === name);
    const isPlaceholder = existing?.name === name && existing.getType() === type();
    if (hasResolver(owner, name) || (existing && !isPlaceholder)) {
      throw new DeclarationError(
        `${owner.name} has a field "${name}" already. Remove its @Field or resolver, or choose another name in ${this.label}.`,
      );
    }
  }
}

/** The arguments of a list of these records: a filter and an order only if there is something to filter by. @internal */
export function listArgs({ traits }: Table): Record<string, FieldShape> {
  return traits.name || traits.attributes ? { ...PAGE_ARGS, ...SEARCH_ARGS } : PAGE_ARGS;
}

/** The parts of a field definition for a relation of `owner`. @internal */
export function relationOf<Args extends object>(
  owner: Class,
  relation: Relation<Args>,
): Pick<FieldDefinition<Args>, 'on' | 'relation' | 'resolve'> {
  return {
    on: owner,
    relation,
    resolve: (record, args, operation, info) =>
      loadRelation(operation, info, operation.catalog.table(owner).idOf(record), args, relation),
  };
}

/** A mutation that returns a payload type of its own. @internal */
export function mutation<Args extends object>(definition: {
  description: string;
  roles: unknown[] | undefined;
  args: Record<string, FieldShape>;
  payload: Record<string, FieldShape>;
  write(operation: Operation, args: Args): Promise<object>;
}): FieldTemplate {
  return (name) => {
    const payload = defineObjectType(
      `${name[0].toUpperCase()}${name.slice(1)}Payload`,
      `What \`${name}\` changed.`,
      definition.payload,
    );
    return {
      ...definition,
      on: 'Mutation',
      type: () => payload,
      resolve: (_root, args: Args, operation) => {
        checkInput(args, operation.options.limits.inputDepth);
        return definition.write(operation, args);
      },
    };
  };
}
