import { Lexer, Source, TokenKind } from 'graphql';
import { survivesAsDouble } from '../../core/json/json-numbers';
import { limitExceeded, type Refusal } from '../refusal';
import type { DocumentLimits } from './measure-document';

// The Runtime holds inputs to `maxInputDepth` exactly, but only once they are parsed, validated and coerced, all by
// recursion. These looser checks come first and keep that recursion off the end of the stack.

/** A level of a nested input is an object within a list. */
function bracketsAllowed(limits: DocumentLimits): number {
  return 2 * limits.maxInputDepth + 10;
}

function inputTooDeep(limits: DocumentLimits): Refusal {
  return limitExceeded(`An input is nested more than ${limits.maxInputDepth} deep (--max-input-depth).`);
}

export function checkVariableNesting(variables: unknown, limits: DocumentLimits): void {
  if (exceeds(variables, bracketsAllowed(limits))) throw inputTooDeep(limits);
}

function exceeds(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  if (levels === 0) return true;
  for (const inner of Array.isArray(value) ? value : Object.values(value)) if (exceeds(inner, levels - 1)) return true;
  return false;
}

/**
 * Counts a document's tokens and the nesting of its brackets, without recursion. Throws syntax errors too.
 * `hasLongNumber` says whether a double would round one of its numbers.
 */
export function scanDocument(
  source: Source,
  limits: DocumentLimits,
): { tokens: number; lines: number; hasLongNumber: boolean } {
  const lexer = new Lexer(source);
  let tokens = 0;
  let parentheses = 0;
  let selectionDepth = 0;
  let valueDepth = 0;
  let hasLongNumber = false;
  for (let { kind } = lexer.advance(); kind !== TokenKind.EOF; { kind } = lexer.advance()) {
    if (++tokens > limits.maxTokens) {
      throw limitExceeded(`The document has more than ${limits.maxTokens} tokens (--max-tokens).`);
    }
    if (kind === TokenKind.INT || kind === TokenKind.FLOAT) hasLongNumber ||= !survivesAsDouble(lexer.token.value);
    if (kind === TokenKind.PAREN_L) parentheses++;
    else if (kind === TokenKind.PAREN_R) parentheses--;
    const opens = kind === TokenKind.BRACE_L || kind === TokenKind.BRACKET_L;
    const closes = kind === TokenKind.BRACE_R || kind === TokenKind.BRACKET_R;
    if (parentheses > 0) valueDepth += Number(opens) - Number(closes);
    else selectionDepth += Number(opens) - Number(closes);
    if (valueDepth > bracketsAllowed(limits)) throw inputTooDeep(limits);
    // Each field may sit in an inline fragment or two.
    if (selectionDepth > 3 * limits.maxDepth + 10) {
      throw limitExceeded(`Fields are nested more than ${limits.maxDepth} deep (--max-depth).`);
    }
  }
  return { tokens, lines: lexer.line, hasLongNumber };
}
