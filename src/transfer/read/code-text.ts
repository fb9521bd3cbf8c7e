const CODE =
  /^(?:[A-Z]{1,3}|[IVXL]+|[A-Z]{2,3}[-.][A-Z]{1,3}|[\d .-]*\d|(?=.*\d)(?!.*(?:[a-z]{3}|[A-Za-z]{6}))[\w.:/–-]+)$/;
const MACHINE_TEXT = /^(?:\w+:\/\/\S+|urn:\S+|\S+@\S+|[\da-f-]{24,36}|[[{].*[\]}])$/is;

/** Whether text looks like `11`, `01.1`, `A00-B99`, `AT11`, `FR-ARA` or `IV`, and not like a name. */
export function isCode(text: string): boolean {
  return text.length <= 24 && CODE.test(text);
}

/** Whether text could be what people call something, unlike a code, an address or JSON. */
export function isWords(text: string): boolean {
  return /\p{L}/u.test(text) && !isCode(text) && !MACHINE_TEXT.test(text);
}

/** The share of the values that pass the test; 0 if there are none. */
export function shareOf<Value>(values: Value[], test: (value: Value) => unknown): number {
  return values.filter(test).length / (values.length || 1);
}
