/** An error as one line that is safe to show: no credentials from a URL, and nothing that a terminal would act on. */
export function describeError(error: unknown): string {
  // Node reports a failed connection to a name with several addresses as an AggregateError with no message.
  if (error instanceof AggregateError && !error.message) return describeError(error.errors[0]);
  const message = error instanceof Error ? error.message : String(error);
  return printable(message.replace(/(:\/\/)\S*@/g, '$1***@').replace(/(password=)[^\s&']+/gi, '$1***'));
}

/** Keeps text on one line, and spells out its control characters. */
export function printable(text: string): string {
  return text
    .trim()
    .replace(/\s*\n\s*/g, ' ')
    .replace(/[\p{Cc}\p{Bidi_Control}]/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
