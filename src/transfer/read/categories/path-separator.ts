const ARROWS = [' >> ', ' -> ', '->', ' › ', '›', ' » ', '»', ' → ', '→'];
// These also occur inside names, so most paths must hold them.
const OTHERS = ['::', ' / ', ' | ', '\\', '|', '/'];

/** Undefined when the texts look like plain names. */
export function guessPathSeparator(texts: string[]): string | undefined {
  const paths = texts.map((text) => text.replace(/\s/g, ' '));
  const holding = (separator: string): number => paths.filter((path) => path.includes(separator)).length;
  const arrow = ARROWS.find((separator) => holding(separator) > holding(' > '));
  if (arrow) return arrow;
  if (holding('>') > 0) {
    // A `>` without its spaces is part of a name ("Screens >30 inch"), unless what stands before it is a path.
    const known = new Set(paths.map((path) => path.replace(/\s/g, '')));
    const tight = paths.filter((path) => /\S>|>\S/.test(path));
    const separates = tight.some((path) => known.has(path.slice(0, path.search(/(?<=\S)>|>\S/)).replace(/\s/g, '')));
    if (separates || (tight.length > holding(' > ') && tight.length >= paths.length / 3)) return '>';
    if (holding(' > ') > 0) return ' > ';
  }
  const withoutUrls = paths.filter((path) => !path.includes('://'));
  const known = new Set(paths);
  return OTHERS.find((separator) => {
    const holders = withoutUrls.filter((path) => path.includes(separator));
    const underKnown = holders.filter((path) => known.has(path.slice(0, path.lastIndexOf(separator)).trim()));
    return holders.length > paths.length / 2 || underKnown.length > holders.length / 2;
  });
}

/** Paths share their upper levels. Texts that merely hold the separator, such as "Age > 65", seldom do. */
export function sharesSteps(texts: string[], separator: string | RegExp): boolean {
  const paths = [...new Set(texts)].map((text) =>
    text
      .split(separator)
      .map((step) => step.trim())
      .filter(Boolean),
  );
  const counts = new Map<string, number>();
  for (const [root] of paths) counts.set(root, (counts.get(root) ?? 0) + 1);
  const deep = paths.filter(({ length }) => length > 1);
  return deep.filter(([root]) => counts.get(root)! > 1).length >= deep.length / 2;
}

export function splitPath(path: string, separator: string | undefined): string[] {
  const names =
    separator === undefined || separator === 'none'
      ? [path]
      : path.split(separator === ' > ' ? /\s>(?:\s|$)/ : separator);
  return names.map((name) => name.trim()).filter((name) => name !== '');
}
