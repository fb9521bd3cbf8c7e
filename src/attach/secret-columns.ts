import { wordsIn } from './graphql-names';
import type { StoredColumn } from './read-catalogue';

/** Found anywhere in a name, since some schemas run their words together. */
const SECRET_PARTS =
  /passw(or)?d|passphrase|passcode|secret(?!ar)|token|credential|(api|access|private|auth|session|signing|encryption|activation|license|recovery|reset)key|(recovery|backup|reset|verification|security|otp)code|securitystamp|securityanswer|(card|nationalid|passport)number|creditcard(?!id)|socialsecurity/;
const SECRET_WORDS = /^(pass|pwd|pw|salt|hash|digest|encrypted|crypt|otp|totp|mfa|jwt|pin|cvv|cvc|ssn|iban)$/;

/** A flag or a time, such as `password_changed_at`, tells of a secret and holds none. */
export function looksSecret({ name, type }: StoredColumn): boolean {
  if (/^(bool|date|timestamp(tz)?)$/.test(type.name)) return false;
  const words = wordsIn(name);
  return SECRET_PARTS.test(words.join('')) || words.some((word) => SECRET_WORDS.test(word));
}
