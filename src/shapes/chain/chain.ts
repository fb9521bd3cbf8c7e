import { loadRecords } from '../../core/loaders/load-records';
import { resolveNamedRefs, resolveRefs } from '../../core/loaders/resolve-refs';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Operation } from '../../core/operation/operation';
import { Ref } from '../../core/schema/input-types';
import { fieldMakers } from '../hierarchy/hierarchy-fields';
import { children, parents } from '../hierarchy/reads/adjacent';
import { ShapeDeclaration } from '../hierarchy/shape-declaration';
import { lock, lockAll } from '../hierarchy/writes/lock';
import { deleteRecords } from '../record/delete-records';
import { DELETED_IDS, mutation, newerListArgs, RECORD_ARG } from '../shared/field-templates';
import type { FieldNames, PropertyOf, SharedOptions } from '../shared/shared-options';
import { moveInChain } from './move-in-chain';
import { series } from './series';

/**
 * The options of `chain`.
 *
 * @example
 * ```ts
 * import { chain, type ChainOptions } from 'stemma-graphql';
 *
 * const options: ChainOptions<Lesson> = { previous: 'previous', history: true, fields: { next: 'next' } };
 * const lessons = chain(Lesson, options);
 * ```
 */
export interface ChainOptions<T> extends SharedOptions {
  /** Names the chain in history, so it should not change later. By default the entity and its property. */
  name?: string;
  /** The nullable property that points at the record before. */
  previous: PropertyOf<T>;
  /** The unique property whose value a bare `previous` holds, where that is not the primary key. */
  references?: PropertyOf<T>;
  /** One property or several, such as a tenant, that the records of a chain share. Writers lock only their scope. */
  scope?: PropertyOf<T> | PropertyOf<T>[];
  fields?: FieldNames<'previous' | 'next' | 'series'>;
  mutations?: FieldNames<'move' | 'delete'>;
}

/**
 * Records in a row: each has at most one before it and one after it, and there is no loop.
 *
 * @example
 * ```ts
 * import { chain } from 'stemma-graphql';
 *
 * const lessons = chain(Lesson, {
 *   previous: 'previous',
 *   fields: { next: 'next', series: 'syllabus' },
 *   mutations: { move: 'moveLesson' },
 * });
 * ```
 */
export function chain<T extends object>(entity: Class<T>, options: ChainOptions<T>): Chain<T> {
  return new Chain(entity, options);
}

/**
 * `neighbors` are the records whose `previous` or `next` a write changed.
 *
 * @example
 * ```ts
 * import { chain, type Chain } from 'stemma-graphql';
 *
 * const lessons: Chain<Lesson> = chain(Lesson, { previous: 'previous' });
 * const { neighbors } = await lessons.move(stemma, { record: { id: '4' }, previous: { id: '1' } });
 * ```
 */
export class Chain<T extends object> extends ShapeDeclaration {
  /** @internal */
  constructor(
    entity: Class<T>,
    private readonly options: ChainOptions<T>,
  ) {
    super(
      'chain',
      { ...options, node: entity, parent: options.previous, parentOption: 'previous', chain: true },
      options,
      ['previous', 'references', 'scope'],
    );
  }

  /** Takes the record out of its chain, closing the gap, and puts it right after `previous`, or on its own. */
  move(operation: Operation, input: { record: Ref; previous?: Ref | null }): Promise<{ record: T; neighbors: T[] }> {
    const shape = this.shape(operation.catalog);
    return operation.write(async () => {
      await lock(operation, shape, [input.record, input.previous]);
      const ids = await resolveNamedRefs(operation, shape.node, { record: input.record, previous: input.previous });
      const changed = await moveInChain(operation, shape, ids.record, ids.previous ?? null);
      const [record, ...neighbors] = await loadRecords<T>(operation, shape.node, [ids.record, ...changed]);
      return { record, neighbors };
    });
  }

  /** Deletes the record and closes the gap. */
  delete(operation: Operation, input: { record: Ref }): Promise<{ deletedIds: string[]; neighbors: T[] }> {
    const shape = this.shape(operation.catalog);
    return operation.write(async () => {
      await lockAll(operation, shape.node, input.record);
      const [id] = await resolveRefs(operation, shape.node, [input.record]);
      const changed = await deleteRecords(operation, shape.node, [id]);
      return { deletedIds: [shape.node.publicId(id)], neighbors: await loadRecords<T>(operation, shape.node, changed) };
    });
  }

  /** @internal */
  protected defineFields(catalog: Catalog): Class[] {
    const entity = this.storage.node;
    const { one, page } = fieldMakers(this, this.shape(catalog));
    const neighbors = { type: () => [entity], description: 'The records that gained or lost it as a neighbour.' };
    const fields = this.generate(catalog, 'fields', this.options.fields, {
      previous: one('The part before this one in its series, if any.', parents),
      next: one('The part after this one in its series, if any.', children),
      series: page('The whole series in order, this record included.', newerListArgs(this.shape(catalog).node), series),
    });
    const mutations = this.generate(catalog, 'mutations', this.options.mutations, {
      move: mutation<{ record: Ref; previous?: Ref | null }>({
        roles: this.writeRoles,
        description: 'Takes a record out of its series, closing the gap, and puts it after another.',
        args: {
          record: RECORD_ARG,
          previous: {
            type: () => Ref,
            nullable: true,
            description: 'The record to follow. Without one, it stands alone.',
          },
        },
        payload: { record: { type: () => entity, description: 'The record that moved.' }, neighbors },
        write: (operation, args) => this.move(operation, args),
      }),
      delete: mutation<{ record: Ref }>({
        roles: this.writeRoles,
        description: 'Deletes a record and closes the gap in its series.',
        args: { record: RECORD_ARG },
        payload: { deletedIds: DELETED_IDS, neighbors },
        write: (operation, args) => this.delete(operation, args),
      }),
    });
    return [...fields, ...mutations];
  }
}
