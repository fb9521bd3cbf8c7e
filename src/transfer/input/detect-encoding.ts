import { isUtf8 } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { analyse } from 'chardet';
import { decode, encodingExists } from 'iconv-lite';
import { quote } from '../report';
import type { InputFile } from './input-file';

export interface Encoding {
  name: string;
  /** Nothing in the file marks or proves it. */
  guessed?: boolean;
}

/** With fewer bytes of text than this, the detector mistakes Chinese for Korean or Greek. */
const ENOUGH_BYTES = 200;

/** The usual encodings of Cyrillic, Greek, Hebrew, Arabic, Thai, Japanese, Chinese, Korean and Latin text. */
const LIKELY_ENCODINGS = [
  'windows-1251',
  'koi8-r',
  'cp866',
  'windows-1253',
  'windows-1255',
  'windows-1256',
  'windows-874',
  'shift_jis',
  'euc-jp',
  'gbk',
  'big5',
  'euc-kr',
  'windows-1252',
];

const BYTE_ORDER_MARKS: [string, string][] = [
  ['efbbbf', 'UTF-8'],
  ['fffe0000', 'UTF-32LE'],
  ['0000feff', 'UTF-32BE'],
  ['fffe', 'UTF-16LE'],
  ['feff', 'UTF-16BE'],
];

/** `declared` is what the file says of itself. Programs often get that wrong, so the bytes overrule it. */
export async function detectEncoding(file: InputFile, chosen?: string, declared?: string): Promise<Encoding> {
  if (chosen !== undefined) {
    if (/^ansel$/i.test(chosen)) return { name: 'ANSEL' };
    if (encodingExists(chosen as string)) return { name: chosen };
    throw new Error(`--encoding ${quote(chosen)} is unknown. Try utf-8, utf-16le, windows-1252 or shift_jis.`);
  }
  const marked = markedEncoding(await file.head());
  if (marked) return { name: marked };

  const { good, bad, firstBadChunk } = await countUtf8(file);
  if (!firstBadChunk || good > bad) return { name: good === 0 && declared ? declared : 'UTF-8' };
  if (declared && declared !== 'UTF-8') return { name: declared };
  return { name: guessCodePage(firstBadChunk), guessed: true };
}

export function describeEncoding({ name, guessed }: Encoding): string {
  return guessed ? `${name} (a guess: if letters look wrong, use --encoding)` : name;
}

function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const mark = BYTE_ORDER_MARKS.find(([bytes]) => start.startsWith(bytes));
  if (mark) return mark[1];
  // Without a mark, UTF-16 shows in the zero half of every digit, separator and line end.
  const zeros = [0, 0];
  const sample = head.subarray(0, 4096);
  sample.forEach((byte, at) => byte === 0 && zeros[at % 2]++);
  if (Math.max(...zeros) < Math.max(2, sample.length / 20)) return undefined;
  if (zeros[1] > 8 * zeros[0]) return 'UTF-16LE';
  return zeros[0] > 8 * zeros[1] ? 'UTF-16BE' : undefined;
}

/** Reads the whole file, since the first accent may be on its last line. */
async function countUtf8(file: InputFile): Promise<{ good: number; bad: number; firstBadChunk?: Buffer }> {
  const decoder = new StringDecoder('utf8');
  let good = 0;
  let bad = 0;
  let firstBadChunk: Buffer | undefined;
  let lastChunk: Buffer | undefined;
  for await (const chunk of file.chunks()) {
    const text = decoder.write((lastChunk = chunk));
    if (text.length === chunk.length && !text.includes('\ufffd')) continue;
    const replaced = isUtf8(chunk) ? 0 : count(text, /\ufffd/g);
    good += count(text, /[\u0080-\uffff]/g) - replaced;
    bad += replaced;
    if (replaced > 0) firstBadChunk ??= chunk;
  }
  if (decoder.end() !== '') return { good, bad: bad + 1, firstBadChunk: firstBadChunk ?? lastChunk };
  return { good, bad, firstBadChunk };
}

function guessCodePage(bytes: Buffer): string {
  // Latin text has lone accented letters, too few to tell its code pages apart. Other scripts come in whole words.
  const text = bytes.toString('latin1');
  const words = text
    .match(/[\x80-\xff][\x40-\xff]{2,}/g)
    ?.filter((word) => /[\x80-\xff]{3}|([\x80-\xff].){4}/.test(word));
  const inWords = count(words?.join('') ?? '', /[\x80-\xff]/g);
  if (!words || inWords < 0.6 * count(text, /[\x80-\xff]/g)) return 'Windows-1252';
  const best = analyse(Buffer.from(words.join(' '), 'latin1')).find(({ name }) => encodingExists(name));
  const isLatin = !best || /^(UTF|ASCII|ISO-8859-1$|windows-1252)/.test(best.name);
  // The detector also says Latin when it is lost, but no Latin word has four different accents or signs in a row.
  const hasRun = (word: string): boolean =>
    word.match(/[\x80-\xff]{4,}|([\x81-\x90].){3,}/g)?.some((run) => new Set(run).size > 3) ?? false;
  if (isLatin && !words.some(hasRun)) return 'Windows-1252';
  if (!isLatin && inWords >= ENOUGH_BYTES) return best.name;
  throw new Error(
    'The file is not UTF-8, and its text does not tell which encoding it has. Name the one that reads right with ' +
      `--encoding: ${likelyReadings(text).join(', ')}.`,
  );
}

/** How the first name that is not ASCII reads in each encoding that makes text of the whole sample. */
function likelyReadings(bytes: string): string[] {
  // These separators are below 0x40, so none can be the second byte of a character.
  const cells = bytes.split(/[\r\n\t,;">]/).filter((cell) => /[\x80-\xff]/.test(cell));
  const read = (cell: string, encoding: string): string => decode(Buffer.from(cell, 'latin1'), encoding).trim();
  const readings = new Map<string, string>();
  for (const encoding of LIKELY_ENCODINGS) {
    const isText = cells.every((cell) => !/[\ufffd\p{Cc}\p{Co}]/u.test(read(cell, encoding)));
    const name = [...read(cells[0], encoding)].slice(0, 24).join('');
    if ((isText || encoding === 'windows-1252') && !readings.has(name)) readings.set(name, encoding);
  }
  return [...readings].map(([name, encoding]) => `${encoding} gives ${quote(name)}`);
}

function count(text: string, pattern: RegExp): number {
  return text.length - text.replace(pattern, '').length;
}
