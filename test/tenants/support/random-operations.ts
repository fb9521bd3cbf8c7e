import type { Dice } from '../../api/model/dice';
import { SOUTH } from './wiki';

const NODES = '{ totalCount nodes { id title } }';
export const CHANGES = '{ totalCount nodes { action nodeId relatedIds link before after } }';
const LISTS = 'children siblings ancestors descendants broader narrower above below series targets sources'.split(' ');
const LINKS = '{ totalCount nodes { id label source { title } target { title } } }';

/** Every relation of a page. */
export const WHOLE_PAGE = `{ id title depth cascadeCount parent { id title } path { id title } previous { id title }
  next { id title } ${LISTS.map((list) => `${list} ${NODES}`).join(' ')} mentions ${LINKS} backlinks ${LINKS} }`;

/** A query or mutation as north, which names one of south's rows now and then, or goes back to one of these commits. */
export function randomOperation(dice: Dice, commits: string[]): string {
  const id = () => 1 + dice.below(9) + (dice.below(6) === 5 ? SOUTH : 0);
  const ref = () => `{ id: ${id()} }`;
  const refOrNull = () => (dice.below(4) === 3 ? 'null' : ref());
  const position = () => dice.pick(['', `position: { index: ${dice.below(3)} }`, `position: { after: ${ref()} }`]);
  const strategy = () => dice.pick(['PROMOTE', 'DETACH', 'CASCADE', 'RESTRICT']);
  const moved = '{ record { id title } oldParent { id title } newParent { id title } }';
  const deleted = '{ deletedIds parents { id title } }';
  const writes = [
    () => `movePage(record: ${ref()}, to: ${refOrNull()} ${position()}) ${moved}`,
    () => `movePage(record: ${ref()} ${position()}) ${moved}`,
    () => `deletePage(record: ${ref()}, strategy: ${strategy()}) ${deleted}`,
    () => `linkTopic(record: ${ref()}, parent: ${ref()} ${position()}) ${moved}`,
    () => `unlinkTopic(record: ${ref()}, parent: ${ref()}) ${moved}`,
    () => `moveTopic(record: ${ref()}, to: ${refOrNull()} ${position()}) ${moved}`,
    () => `deleteTopic(record: ${ref()}, strategy: ${strategy()}) ${deleted}`,
    () => `movePart(record: ${ref()}, previous: ${refOrNull()}) { neighbors { id title } }`,
    () => `deletePart(record: ${ref()}) { deletedIds neighbors { id title } }`,
    () => `mention(source: ${ref()}, target: ${ref()}, values: { label: "new" }) { link { id } target { title } }`,
    () => `relabel(id: ${dice.pick([1, SOUTH + 1, SOUTH + 2])}, values: { label: "other" }) { source { title } }`,
    () => `unmention(id: ${dice.pick([1, SOUTH + 1, SOUTH + 2])}) { deletedIds source { title } }`,
    () => `addPage(slug: "new-${dice.below(3)}", parent: ${id()}) { id parent { title } }`,
    () => `renamePage(id: ${id()}, title: "renamed") { id title }`,
    () => `dropPage(id: ${id()})`,
  ];
  const reads = [
    () => `page(id: ${id()}) ${WHOLE_PAGE}`,
    () => `commonPages(of: [${ref()}, ${ref()}]) { id title }`,
    () => `changes(node: ${id()}, last: 20) ${CHANGES}`,
    () => `topPages ${NODES} topTopics ${NODES} changes(last: 20) ${CHANGES}`,
  ];
  const commit = () => `commit: "${dice.pick(commits.slice(-3))}"`;
  if (dice.below(4) === 3) return `query ${dice.below(2) ? `@asOf(${commit()})` : ''} { ${dice.pick(reads)()} }`;
  if (dice.below(5) === 4) return `mutation { revert(input: { ${commit()} }) { commit { changes ${CHANGES} } } }`;
  const write = () => dice.pick(writes)();
  return dice.below(6) === 5 ? `mutation @atomic { a: ${write()} b: ${write()} }` : `mutation { ${write()} }`;
}
