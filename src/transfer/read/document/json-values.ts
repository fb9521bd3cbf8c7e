import { Tokenizer, TokenParser, TokenType } from '@streamparser/json';
import { keepValue } from '../../exact-json';
import type { InputFile } from '../../input/input-file';
import { readText } from '../../input/read-text';
import { lineError, printable } from '../../report';
import { isObject } from '../table/file-table';

const LINE = Symbol('line');

/** The line on which an object opened. */
export function lineOf(value: object): number {
  return (value as { [LINE]?: number })[LINE] ?? 1;
}

export function markLine<Value extends object>(value: Value, line: number | undefined): Value {
  (value as { [LINE]?: number })[LINE] = line;
  return value;
}

class ExactTokenizer extends Tokenizer {
  protected override parseNumber(text: string): number {
    return keepValue(text) as number;
  }
}

/** Every top-level value: one in a JSON document, many in JSON Lines. Unlike JSON.parse, this knows lines. */
export async function readJsonValues(file: InputFile, encoding: string): Promise<unknown[]> {
  const values: unknown[] = [];
  const opened: number[] = [];
  let line = 1;
  let depth = 0;

  const parser = new TokenParser({ separator: '' });
  parser.onValue = ({ value, stack }) => {
    if (isObject(value)) markLine(value, opened.pop());
    if (stack.length === 0) values.push(value);
  };
  const tokenizer = new ExactTokenizer();
  tokenizer.onToken = (token) => {
    if (token.token === TokenType.LEFT_BRACE) opened.push(line);
    if (token.token === TokenType.LEFT_BRACE || token.token === TokenType.LEFT_BRACKET) depth++;
    if (token.token === TokenType.RIGHT_BRACE || token.token === TokenType.RIGHT_BRACKET) depth--;
    parser.write(token);
  };

  try {
    for await (const text of readText(file, encoding)) {
      text.split(/\r\n|\r|\n/).forEach((part, index) => {
        if (index > 0) {
          tokenizer.write('\n');
          line++;
        }
        tokenizer.write(part);
      });
    }
    if (depth === 0) tokenizer.end();
  } catch (error) {
    const cause = (error as Error).message.replace(/ (at (chunk )?position|in state) .*/s, '');
    throw lineError(line, `this is not valid JSON: ${printable(cause.slice(0, 200))}.`);
  }
  if (depth > 0) throw lineError(line, 'the JSON ends before all of its brackets are closed.');
  return values;
}
