import { decode, encodingExists } from 'iconv-lite';
import { decodeAnsel } from '../../input/decode-ansel';
import { readLines } from '../../input/read-text';
import { lineError, quote } from '../../report';
import type { ReadContext } from '../../record-source';

// Parsed here because an import must stream, give line numbers and carry on after an untidy line.

export interface GedcomNode {
  line: number;
  tag: string;
  /** A record's own id, without its @ signs. */
  id?: string;
  value: string;
  children: GedcomNode[];
}

// Text copied from a web page has no-break spaces. Lines are still bytes here, and in UTF-8 that is C2 A0.
const LINE = /^\s*(\d{1,2})[ \t\xa0\xc2]+(?:@([^@]+)@[ \t\xa0\xc2]+)?(\w+)(?:(?:[ \t]|\xc2?\xa0)(.*))?$/s;

const CHARACTER_SETS: Record<string, string> = {
  ANSEL: 'ANSEL',
  ANSI: 'Windows-1252',
  WINDOWS: 'Windows-1252',
  'IBM WINDOWS': 'Windows-1252',
  IBMPC: 'CP437',
  MSDOS: 'CP850',
  MACINTOSH: 'Macintosh',
};

/** The encoding that the header's CHAR line names. */
export function declaredEncoding(head: Buffer): string | undefined {
  const name = /^\s*1 CHAR(?:ACTER)? +([^\r\n]+)/m.exec(head.toString('latin1'))?.[1].trim().toUpperCase();
  if (name === undefined || /^(UTF|UNICODE|ASCII)/.test(name)) return undefined;
  return CHARACTER_SETS[name] ?? (encodingExists(name) ? name : undefined);
}

export function child(node: GedcomNode | undefined, tag: string): GedcomNode | undefined {
  return node?.children.find((candidate) => candidate.tag === tag);
}

export function childText(node: GedcomNode | undefined, tag: string): string {
  return textOf(child(node, tag));
}

/** Version 7 doubles only a leading @ and older versions every one; text hardly ever holds a real "@@". */
export function textOf(node: GedcomNode | undefined): string {
  return (node?.value ?? '').replaceAll('@@', '@').trim();
}

/** Undefined also for the @VOID@ of version 7, which points at nobody on purpose. */
export function pointerOf(node: GedcomNode | undefined): string | undefined {
  const id = /^\s*@([^@]+)@/.exec(node?.value ?? '')?.[1];
  return id === 'VOID' ? undefined : id;
}

/** The file's top-level records, one at a time, with CONC and CONT lines joined. */
export async function* readGedcomRecords(encoding: string, { file, report }: ReadContext): AsyncGenerator<GedcomNode> {
  // Programs cut long lines in the middle of a character, so bytes are joined first and decoded after.
  const wide = /^(utf-?(16|32)|ucs)/i.test(encoding);
  function finish(node: GedcomNode): GedcomNode {
    if (!wide) {
      node.value = decodeBytes(node.value, encoding);
      node.id &&= decodeBytes(node.id, encoding);
    }
    if (node.value.includes('\ufffd'))
      report.warn(node.line, `there are bytes that are not ${encoding} (see --encoding)`, 'they are replaced');
    node.children.forEach(finish);
    return node;
  }

  const open: GedcomNode[] = [];
  let line = 0;
  let afterBadLine = false;
  for await (const lines of readLines(file, wide ? encoding : 'latin1')) {
    for (const raw of lines) {
      line++;
      const text = raw.replace(/^\xef\xbb\xbf/, '');
      if (text.trim() === '') continue;
      if (text.includes('\0')) throw lineError(line, 'there is a NUL character. Is this a text file? See --encoding.');
      const [, digits, id, name, value = ''] = LINE.exec(text) ?? [];
      const level = Number(digits);
      if (name === undefined || level > open.length) {
        report.warn(line, `${quote(text)} is not a GEDCOM line that fits here`, 'it is left out');
        afterBadLine = true;
        continue;
      }
      const tag = name.toUpperCase();
      if (level > 0 && (tag === 'CONC' || tag === 'CONT')) {
        if (!afterBadLine) open[level - 1].value += (tag === 'CONT' ? '\n' : '') + value;
        continue;
      }
      afterBadLine = false;
      const node = { line, tag, id, value, children: [] };
      if (level > 0) open[level - 1].children.push(node);
      else if (open[0]) yield finish(open[0]);
      open.length = level;
      open.push(node);
    }
  }
  if (open[0]) yield finish(open[0]);
  if (open[0]?.tag !== 'TRLR')
    report.warn(line, 'the file ends without TRLR, so it may be cut short', 'what is there is imported');
}

function decodeBytes(bytes: string, encoding: string): string {
  if (!/[\x80-\xff]/.test(bytes)) return bytes;
  return encoding === 'ANSEL' ? decodeAnsel(bytes) : decode(Buffer.from(bytes, 'latin1'), encoding as 'utf8');
}
