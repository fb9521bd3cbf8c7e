import { raw, sql, type Sql } from '../sql/sql';

// How people search and order text. These expressions use only what PostgreSQL brings, so they work on a table without
// guards and under any collation of the database. The guards index the very same expressions.

/** The rules that Unicode gives for all languages. */
const UNICODE = raw('collate "und-x-icu"');

/** Accents, and the vowel points of Hebrew and Arabic. The vowel signs of other scripts tell words apart, and stay. */
const MARKS = raw(
  `'[' || chr(768) || '-' || chr(879) || chr(1425) || '-' || chr(1479) || chr(1611) || '-' || chr(1631) || ']'`,
);

/** Text without case. Upper case is used because it has one sigma, where lower case has two. */
export function caseless(text: Sql): Sql {
  return sql`upper(normalize(${text}) ${UNICODE})`;
}

/** Text without case, accents or Unicode form. Most names are plain ASCII, for which that is far less work. */
export function folded(text: Sql): Sql {
  const bare = sql`upper(regexp_replace(normalize(${text}, nfkd) collate "C", ${MARKS}, '', 'g') ${UNICODE})`;
  // Unicode does not take these letters apart.
  const spelled = sql`replace(replace(translate(${bare}, 'ØŁĐÐĦ', 'OLDDH'), 'Æ', 'AE'), 'Œ', 'OE')`;
  return sql`(case when octet_length(${text}) = length(${text}) then upper(${text} collate "C") else ${spelled} collate "C" end)`;
}

/** The folded words of a text, with one space before and after each. */
export function spacedWords(text: Sql): Sql {
  return sql`(regexp_replace((' ' || ${folded(text)} || ' ') ${UNICODE}, '[^[:alnum:]]+', ' ', 'g') collate "C")`;
}

/** A LIKE pattern for a text in which no character is special. */
export function likePattern(text: Sql, where: 'start' | 'anywhere'): Sql {
  const escaped = sql`replace(replace(replace(${text}, chr(92), repeat(chr(92), 2)), '%', chr(92) || '%'), '_', chr(92) || '_')`;
  return where === 'start' ? sql`(${escaped} || '%')` : sql`('%' || ${escaped} || '%')`;
}

/** Text that sorts as people expect. Each number is filled up with zeros, so that 2 comes before 10. Doing it twice changes nothing. */
export function sortable(text: Sql): Sql {
  return sortableAfter(text, (whole) => whole);
}

/** The sort key of a text. It is cut short so that any text fits into an index. */
export function textKey(text: Sql): Sql {
  return sortableAfter(text, (whole) => sql`left(${whole}, 200)`);
}

/** Most names are plain ASCII with one number at most. They get the same result for a small part of the work. */
function sortableAfter(text: Sql, cut: (whole: Sql) => Sql): Sql {
  const plain = sql`${cut(text)} collate "C"`;
  const zeros = sql`repeat('0', 20 - coalesce(length(substring(${plain}, '[0-9]+')), 0))`;
  const lowered = sql`lower(${cut(sql`normalize(${text})`)} ${UNICODE}) collate "C"`;
  const overfilled = sql`regexp_replace(${lowered}, '[0-9]+', repeat('0', 20) || chr(92) || '&', 'g')`;
  return sql`((case
    when octet_length(${text}) = length(${text}) and ${plain} !~ '[0-9][^0-9]+[0-9]'
    then regexp_replace(lower(${plain}), '[0-9]+', ${zeros} || chr(92) || '&')
    else regexp_replace(${overfilled}, '0*([0-9]{20})', chr(92) || '1', 'g')
  end) ${UNICODE})`;
}
