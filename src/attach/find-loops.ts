/**
 * One loop from each tangle of links, as its members from parent to child. Each member of a tangle is above all the
 * others, so a tree's tangles are its loops. Tarjan's algorithm finds them, here without recursion, since data can be
 * deeper than the stack.
 */
export function findLoops(childrenOf: Map<string, string[]>): string[][] {
  const [order, lowest] = [new Map<string, number>(), new Map<string, number>()];
  const open: string[] = [];
  const loops: string[][] = [];
  for (const start of childrenOf.keys()) {
    if (order.has(start)) continue;
    const trail = [{ id: start, next: 0 }];
    while (trail.length > 0) {
      const step = trail.at(-1)!;
      const { id } = step;
      if (!order.has(id)) {
        lowest.set(id, order.size);
        order.set(id, order.size);
        open.push(id);
      }
      const child = childrenOf.get(id)?.[step.next];
      if (child !== undefined && !order.has(child)) trail.push({ id: child, next: 0 });
      else if (child !== undefined) {
        lowest.set(id, Math.min(lowest.get(id)!, lowest.get(child) ?? Infinity));
        step.next++;
      } else {
        trail.pop();
        if (lowest.get(id) !== order.get(id)) continue;
        const tangle = open.splice(open.lastIndexOf(id));
        for (const member of tangle) lowest.delete(member);
        if (tangle.length > 1) loops.push(loopWithin(new Set(tangle), childrenOf));
      }
    }
  }
  return loops;
}

/** Any walk that stays within a tangle comes back to itself. */
function loopWithin(tangle: Set<string>, childrenOf: Map<string, string[]>): string[] {
  const visited = new Set<string>();
  let [id] = tangle;
  while (!visited.has(id)) {
    visited.add(id);
    id = childrenOf.get(id)!.find((child) => child !== id && tangle.has(child))!;
  }
  const walk = [...visited];
  return walk.slice(walk.indexOf(id));
}
