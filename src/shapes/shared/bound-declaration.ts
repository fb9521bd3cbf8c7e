import { Declaration, guardsOf, type Problem } from '../../core/engine/declaration';
import { findDeafTriggers, findMissingGuards } from '../../core/engine/missing-guards';
import { DeclarationError } from '../../core/errors/declaration-error';
import { describeType, fieldsOf, hasResolver } from '../../core/internals/type-graphql-metadata';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { defineField, type FieldDefinition, type FieldSpec } from '../../core/schema/define-field';
import { Position, Ref } from '../../core/schema/input-types';
import type { FieldTemplate } from './field-templates';
import { authorizeKeys, hasGuardedKey } from './guarded-key';
import { checkKeys, type FieldName } from './shared-options';

/** What the kinds of declaration share. */
export abstract class BoundDeclaration extends Declaration {
  private generated: Class[] | undefined;

  /** @internal */
  protected abstract readonly label: string;
  /** @internal */
  protected abstract defineFields(catalog: Catalog): Class[];
  /** @internal */
  protected abstract findProblems(operation: Operation): Promise<Problem[]>;

  /** The table whose records the refs in this argument of a generated field name. @internal */
  protected abstract tableOfArgument(catalog: Catalog, name: string): Table | undefined;

  /** TypeGraphQL's metadata is global, so fields are defined once, however many schemas use them. @internal */
  resolvers(catalog: Catalog): Class[] {
    return (this.generated ??= this.defineFields(catalog));
  }

  /** @internal */
  async check(operation: Operation): Promise<Problem[]> {
    const guards = guardsOf(operation.catalog, [this]);
    return [
      ...(await findMissingGuards(operation, guards)),
      ...(await findDeafTriggers(operation, guards)),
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
    catalog: Catalog,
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
      return defineField({ ...definition, authorize: this.keyCheck(catalog, definition.args) });
    });
  }

  private keyCheck(catalog: Catalog, args: Record<string, FieldSpec> = {}): FieldDefinition<object>['authorize'] {
    const guarded = Object.keys(args)
      .filter((name) => name === 'key' || [Ref, Position].includes([args[name].type()].flat()[0] as never))
      .map((name): [string, Table | undefined] => [name, this.tableOfArgument(catalog, name)])
      .filter((entry): entry is [string, Table] => hasGuardedKey(entry[1]));
    return guarded.length > 0
      ? (given, context, info) => authorizeKeys(guarded, { ...given }, context, info)
      : undefined;
  }

  private checkIsFree(owner: Class, { name, type }: { name: string; type: FieldSpec['type'] }): void {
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
