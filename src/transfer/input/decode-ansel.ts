// ANSEL (ANSI Z39.47) with GEDCOM's additions. Each string lists the characters from its first byte on; a space is a gap.
const RANGES: [number, string][] = [
  [0x8d, '\u200d\u200c'],
  [0xa1, 'ŁØĐÞÆŒʹ·♭®±ƠƯʼ ʻłøđþæœʺı£ð ơư□■°ℓ℗©♯¿¡ß€    eoß'],
  [0xe0, '\u0309\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030c\u030a\ufe20\ufe21\u0315\u030b\u0310'],
  [0xf0, '\u0327\u0328\u0323\u0324\u0325\u0333\u0332\u0326\u031c\u032e\ufe22\ufe23\u0338 \u0313'],
];

const CHARACTERS = new Map(
  RANGES.flatMap(([first, characters]) =>
    [...characters].map((character, offset): [number, string] => [first + offset, character]),
  ).filter(([, character]) => character !== ' '),
);

/** `bytes` holds one byte a character. ANSEL writes accents before their letter, and Unicode after it. */
export function decodeAnsel(bytes: string): string {
  return bytes
    .replace(/([\xe0-\xfe]+)([^\xe0-\xfe])/g, '$2$1')
    .replace(/[\x80-\xff]/g, (byte) => CHARACTERS.get(byte.charCodeAt(0)) ?? '\ufffd')
    .normalize('NFC');
}
