import {
  isAlias,
  isMap,
  isScalar,
  isSeq,
  LineCounter,
  parseAllDocuments,
  type Node,
  type Scalar,
  type YAMLMap,
} from 'yaml';
import { keepSpelling, keepValue } from '../../exact-json';
import type { InputFile } from '../../input/input-file';
import { readWholeText } from '../../input/read-text';
import { lineError, printable, quote } from '../../report';
import { isObject } from '../table/file-table';
import { markLine } from './json-values';

/** Aliases of aliases can make a small file enormous, so together they may add only this many values. */
const MOST_ALIASED_VALUES = 1_000_000;

/** The value of each document in a YAML file, as JSON would give it, with each object's line. */
export async function readYamlValues(file: InputFile, encoding: string): Promise<unknown[]> {
  const lineCounter = new LineCounter();
  // The parser's own check for repeated keys takes quadratic time, so `convert` does it.
  const documents = parseAllDocuments(await readWholeText(file, encoding, 'YAML'), {
    lineCounter,
    uniqueKeys: false,
    prettyErrors: false,
  });
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const anchors = new Map<string, { value: unknown; size: number }>();
  let [written, aliased] = [0, 0];

  function convert(node: unknown): unknown {
    if (isAlias(node)) {
      const target = anchors.get(node.source);
      if (!target)
        throw lineError(lineAt(node.range?.[0]), `the alias ${quote(node.source)} names nothing that ends above it.`);
      if ((aliased += target.size) > MOST_ALIASED_VALUES)
        throw lineError(lineAt(node.range?.[0]), 'the aliases repeat more than a million values.');
      return target.value;
    }
    const before = written++ + aliased;
    const value = isScalar(node)
      ? scalarValue(node)
      : isSeq(node)
        ? node.items.map(convert)
        : isMap(node)
          ? convertMap(node)
          : null;
    const anchor = (node as Node | null)?.anchor;
    if (anchor) anchors.set(anchor, { value, size: written + aliased - before });
    return value;
  }

  function convertMap(map: YAMLMap): object {
    const own = new Map<string, unknown>();
    const merged: [string, unknown][] = [];
    for (const { key, value } of map.items) {
      const name = isScalar(key) ? String(key.source ?? key.value) : String(convert(key));
      if (own.has(name)) throw lineError(lineAt((key as Node).range?.[0]), `the key ${quote(name)} is there twice.`);
      if (name === '<<') merged.push(...[convert(value)].flat().filter(isObject).reverse().flatMap(Object.entries));
      else own.set(name, convert(value));
    }
    return markLine(Object.fromEntries([...merged, ...own]), lineAt(map.range?.[0]));
  }

  return documents.flatMap(({ errors: [error], contents }) => {
    if (error)
      throw lineError(
        lineAt(error.pos[0]),
        `this is not valid YAML: ${printable(error.message.slice(0, 200).replace(/\.$/, ''))}.`,
      );
    const value = convert(contents);
    return value === null ? [] : [value];
  });
}

/** YAML takes `007` and `1.10` for numbers, but in a list of codes their spelling matters. Dates stay text. */
function scalarValue({ value, source = '' }: Scalar): unknown {
  if (typeof value !== 'number') return typeof value === 'object' && value !== null ? source : value;
  if (!/^-?(0|[1-9]\d*)(\.\d+)?(e[-+]?\d+)?$/i.test(source)) return source;
  return /e/i.test(source) || source.length > 100 ? keepValue(source) : keepSpelling(source);
}
