import { EventEmitter } from 'node:events';
import { Parser, type Quad } from 'n3';
import { importLimits, refuseLargeFile } from '../../import-limits';
import { readLines } from '../../input/read-text';
import type { ReadContext } from '../../record-source';
import { lineError, printable } from '../../report';

export interface TurtleValue {
  /** The short name that the caller gave the property. */
  property: string;
  /** An IRI, a blank node's id, or a literal's text. */
  text: string;
  /** In lower case, and empty for a literal without one. Undefined if the value is no literal. */
  language?: string;
}

export interface TurtleSubject {
  /** Where the file first says something of it. */
  line: number;
  values: TurtleValue[];
}

/** What a Turtle or N-Triples file says with the properties that `nameOf` knows, by subject in file order. The rest is not held. */
export async function readTurtleSubjects(
  encoding: string,
  nameOf: (iri: string) => string | undefined,
  { file }: ReadContext,
): Promise<Map<string, TurtleSubject>> {
  refuseLargeFile(file.size, importLimits.turtleBytes, 'Turtle');
  const subjects = new Map<string, TurtleSubject>();
  let line = 0;
  let failure: Error | undefined;

  // The parser reads each piece as soon as it is emitted, so feeding it line by line tells where a statement stands.
  const input = new EventEmitter();
  new Parser({ blankNodePrefix: '' }).parse(input, (error: Error | null, quad: Quad | null) => {
    failure ??= error ?? undefined;
    const property = quad && nameOf(quad.predicate.value);
    if (!property) return;
    const { subject, object } = quad;
    if (!subjects.has(subject.id)) subjects.set(subject.id, { line, values: [] });
    const value =
      object.termType === 'Literal' ? { text: object.value, language: object.language } : { text: object.id };
    subjects.get(subject.id)!.values.push({ property, ...value });
  });
  for await (const lines of readLines(file, encoding)) {
    for (const text of lines) {
      line++;
      input.emit('data', `${text}\n`);
    }
    if (failure) break;
  }
  input.emit('end');
  if (!failure) return subjects;
  const [, cause = failure.message, at = line] = /^(.*) on line (\d+)\.$/s.exec(failure.message) ?? [];
  throw lineError(Number(at), `this is not valid Turtle: ${printable(cause.slice(0, 200))}.`);
}
