import { ChangeSetComputer, helper } from '@mikro-orm/postgresql';

// MikroORM takes every value in an entity that is not loaded for a change, and a flush writes them all. Stemma's
// references hold values that were read, and writing those back would undo what others have written since.

const holdingReadValues = new WeakSet<object>();
let isPatched = false;

/** Makes a flush write only what has changed in this entity, loaded or not. No other entity is affected. */
export function flushChangesOnly(entity: object): void {
  holdingReadValues.add(entity);
  if (isPatched) return;
  isPatched = true;
  // On the prototype, since the forks that `em.transactional` makes flush the same instances.
  const computer = ChangeSetComputer.prototype as unknown as { computePayload(...args: [object, boolean?]): object };
  const { computePayload } = computer;
  computer.computePayload = function (flushed, ignoreUndefined): object {
    const wrapped = helper(flushed);
    const wasLoaded = wrapped.__initialized;
    wrapped.__initialized ||= holdingReadValues.has(flushed);
    try {
      return computePayload.call(this, flushed, ignoreUndefined);
    } finally {
      wrapped.__initialized = wasLoaded;
    }
  };
}
