import { DeclarationError } from '../../core/errors/declaration-error';
import { rolesOf } from '../../core/internals/type-graphql-metadata';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Column } from '../../core/metadata/column';
import { linkEnd } from '../shared/link-end';
import { pivotOf } from '../shared/pivot';
import { checkKeys, SHARED_OPTIONS } from '../shared/shared-options';
import type { LinkShape } from './link-shape';
import type { CollectionLinksOptions, LinksOptions } from './links-options';

type Properties = Record<string, unknown>;

/** The options of `links` in either of its forms. */
export type AnyLinksOptions = LinksOptions<Properties> | CollectionLinksOptions<Properties>;

const COMMON_OPTIONS = ['name', 'symmetric', 'where', ...SHARED_OPTIONS.filter((name) => name !== 'queries')];

export function bindLinks(catalog: Catalog, label: string, entity: Class, options: AnyLinksOptions): LinkShape {
  if (!('targets' in options)) {
    checkKeys(label, options, ['from', 'to', 'repeatable', 'uniquePer', 'values', 'neighbors', ...COMMON_OPTIONS]);
    checkKeys(`\`neighbors\` of ${label}`, options.neighbors, ['args', 'edge', 'dictionary', 'select']);
    if (options.neighbors && !options.fields?.neighbors)
      throw new DeclarationError(`${label} has the option \`neighbors\`, so name that field in \`fields.neighbors\`.`);
    const { args, dictionary, select } = options.neighbors ?? {};
    if ((args || dictionary) && !select)
      throw new DeclarationError(
        `\`neighbors\` of ${label} needs \`select\`, since nothing else reads its \`args\` or \`dictionary\`.`,
      );
    return bindLinkEntity(catalog, label, entity, options);
  }
  checkKeys(label, options, ['targets', ...COMMON_OPTIONS]);
  checkKeys(`\`fields\` of ${label}`, options.fields, ['targets', 'sources']);
  checkKeys(`\`mutations\` of ${label}`, options.mutations, ['link', 'unlink']);
  const { link, near, far, hasInverse, roles } = pivotOf(catalog, entity, options.targets, 'targets');
  const { name = `${entity.name}.${options.targets}`, symmetric } = options;
  const shape = bindLinkEntity(catalog, label, link, { name, from: near, to: far, symmetric });
  const mayMirror = symmetric && shape.table.isPlainPivot;
  return {
    ...shape,
    endNames: ['from', 'to'],
    mirrors: mayMirror ? (hasInverse ? 'accepted' : 'written') : undefined,
    roles: roles ?? shape.roles,
  };
}

function bindLinkEntity(catalog: Catalog, label: string, entity: Class, options: LinksOptions<Properties>): LinkShape {
  const table = catalog.table(entity);
  const [from, to] = [linkEnd(catalog, table, options.from, 'from'), linkEnd(catalog, table, options.to, 'to')];
  if (from.column === to.column)
    throw new DeclarationError(`\`from\` and \`to\` of ${label} name the same property. Name two.`);
  if (options.symmetric && from.table !== to.table)
    throw new DeclarationError(`${label} joins two types, so it cannot be \`symmetric\`.`);
  const flag = (option: 'symmetric' | 'repeatable'): boolean | Column => {
    const value = options[option] ?? false;
    return typeof value === 'boolean' ? value : table.column(value, option);
  };
  return {
    name: options.name ?? `${table.name}.${options.from}`,
    ...{ table, from, to, symmetric: flag('symmetric'), repeatable: flag('repeatable') },
    endNames: [options.from, options.to],
    uniquePer: (options.uniquePer ?? []).map((name) => table.column(name, 'uniquePer')),
    roles: rolesOf(entity) ?? rolesOf(entity, options.from) ?? rolesOf(entity, options.to),
  };
}
