import { quote } from '../../report';
import { shareOf } from '../code-text';

/** Each test, the share of lines that must fail it, and what such text then is. */
const SIGNS: [RegExp, number, string][] = [
  [/[{};]$|^[{}]|^<[\w/!?]|^\[[^\]]*\]$|^[\w.-]+\s*=\s*\S|\s\.$|^[\])],?$|^"[^"]*"\s*:/, 0.25, 'code or markup'],
  [/^(\S+\s+){9,}\S*[.!?]["”)]?$|[^>›»/|]{200}/, 0.4, 'prose'],
  [
    /[\w\]]=\S|\s[-+=!]?=\s|\$[{(A-Z_]|`|&&|\s--\w|\w\(\)|\\$|^(if|for|def|class|else|while)\b.*:$/,
    0.25,
    'code or markup',
  ],
  // Wrapped prose has long lines that start in the middle of a sentence, or stop at a comma.
  [/^\p{Ll}+,?(\s\S+){7}|^\p{L}+(\s\S+){7,}[,.]$/u, 0.25, 'prose'],
  [/^[^\p{L}]*\s[^\p{L}]*$/u, 0.8, 'a table of numbers'],
];

/** Any text can be cut into lines, so that proves nothing. This refuses lines that are plainly not names or paths. */
export function refuseUnlessList(lines: string[]): void {
  const sample = lines.slice(0, 500).map((line) => line.slice(0, 400));
  const refuse = (what: string, example: string): never => {
    throw new Error(
      `The file reads like ${what}, not like a list of paths or an outline: it has lines such as ${quote(example)}. ` +
        'Name its format with --format; --format paths takes each line for a category.',
    );
  };
  const plain = sample.filter((line) => !line.includes(' > '));
  for (const [pattern, share, what] of SIGNS) {
    const failing = plain.filter((line) => pattern.test(line));
    if (failing.length > share * sample.length) refuse(what, failing[0]);
  }

  // "name: Tea" is a field if the same few words start line after line, while an id starts only one.
  const fields = plain.map((line) => /^(?:- )?([a-z][\w-]*):\s/.exec(line)?.[1]);
  const isRepeated = (field: string | undefined): boolean =>
    field !== undefined && fields.indexOf(field) !== fields.lastIndexOf(field);
  if (shareOf(fields, isRepeated) * plain.length > 0.5 * sample.length)
    refuse('fields and their values', plain[fields.findIndex(isRepeated)]);
}
