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

export function splitPath(path: string, separator: string | undefined): string[] {
  const names =
    separator === undefined || separator === 'none'
      ? [path]
      : path.split(separator === ' > ' ? /\s>(?:\s|$)/ : separator);
  return names.map((name) => name.trim()).filter((name) => name !== '');
}
