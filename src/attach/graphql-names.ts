import pluralize from 'pluralize';

for (const word of ['data', 'metadata', 'media']) pluralize.addUncountableRule(word);
pluralize.addIrregularRule('taxon', 'taxa');

/** The words of a name in any spelling, in lower case and without accents. Other scripts have no place in GraphQL. */
export function wordsIn(name: string): string[] {
  const plain = name.normalize('NFKD').replace(/\p{M}/gu, '').replaceAll('ß', 'ss');
  return (plain.match(/[A-Z]+\d*(?![a-z])|[A-Z]?[a-z]+\d*|\d+[a-z]*/g) ?? []).map((word) => word.toLowerCase());
}

export function capitalized(name: string): string {
  return name.replace(/[a-z]/i, (letter) => letter.toUpperCase());
}

/** A GraphQL name cannot start with a digit, so such a name gets an underscore. */
export function camelCase(words: string[]): string {
  return words
    .map((word, index) => (index === 0 ? word : word.replace(/^./, capitalized)))
    .join('')
    .replace(/^\d/, '_$&');
}

/** A table's name for one record and for several. */
export function nounsOf(table: string): { one: string; many: string } {
  const words = wordsIn(table);
  const last = words.pop() ?? 'record';
  const singular = pluralize.singular(last) || last;
  return { one: camelCase([...words, singular]), many: camelCase([...words, pluralize.plural(singular)]) };
}

/** The names that are in use in one place. Sorting spells fields in capitals, so letter case tells none apart. */
export class NameSpace {
  private readonly taken: Set<string>;

  constructor(reserved: string[] = []) {
    this.taken = new Set(reserved.map((name) => name.toLowerCase()));
  }

  /**
   * Takes the first of `choices` that is free, or else the last with a number. `alsoTaken` gives the names that come
   * with a name, which must be free too.
   */
  claim(choices: string[], alsoTaken: (name: string) => string[] = () => []): string {
    for (let turn = 0; ; turn++) {
      const name = choices[turn] ?? `${choices.at(-1)}${turn - choices.length + 2}`;
      const names = [name, ...alsoTaken(name)].map((each) => each.toLowerCase());
      if (names.some((each) => this.taken.has(each))) continue;
      for (const each of names) this.taken.add(each);
      return name;
    }
  }
}
