// A spreadsheet runs a cell that starts with = + - or @, and shows it as text after an apostrophe.
// Text that already starts with apostrophes gets one more, so that reading takes off exactly what writing put on.
const FORMULA = /^'*(?:\s*[=+\-@＝＋－＠]|[\t\r])/;

export function escapeFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unescapeFormula(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
