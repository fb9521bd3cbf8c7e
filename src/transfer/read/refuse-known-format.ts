const TO_TABLE = 'Save the data as CSV or JSON';
const TO_EDGES = 'Save it as an edge list in CSV, or as node-link JSON';

/** Each signature, what the file then is, and what to do about it. These are matched with a byte for each character. */
const BINARY: [RegExp, string][] = [
  [/^\xd0\xcf.\xe0/, 'an old Excel workbook, or one with a password. Save it as xlsx or CSV'],
  [/^\p{Cc}\x8b\p{Cc}/u, 'compressed. Unpack it first; if it is a dump, use stemma restore'],
  [/^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\(\xb5\/\xfd)/, 'compressed. Unpack it first'],
  [/^PK.*mimetypeapplication\/vnd\.oasis/s, 'an OpenDocument file. Save it as xlsx or CSV'],
  [/^%PDF-/, 'a PDF document. Save the data as CSV'],
  [/^PAR1\p{Cc}/u, 'Parquet. Save the data as CSV'],
  [/^SQLite format 3/, 'an SQLite database. Save a table as CSV'],
  [/^RD[AX][23]\n/, 'R data. Save it with write.csv'],
  [/^l\p{Cc}\p{Cc}(?<!\s)/u, "PLINK's genotypes. The pedigree is in the .fam file"],
];

const XML: [RegExp, string][] = [
  [/<graphml\b/i, `GraphML, which is not read. ${TO_EDGES}`],
  [/<gexf\b/i, `GEXF, which is not read. ${TO_EDGES}`],
  [/<(\w+:)?RDF\b/, 'RDF/XML, which is not read. Convert it to Turtle'],
  [/<Ontology\b/, 'OWL/XML, which is not read. Convert it to Turtle or OBO'],
  [/<opml\b/i, 'OPML, which is not read. Save it as an indented outline or as Markdown'],
  [/<phyloxml\b/i, `phyloXML, which is not read. ${TO_TABLE}`],
  [/<ClaML\b/, `ClaML, which is not read. ${TO_TABLE}`],
  [/^/, `XML or HTML. ${TO_TABLE}`],
];
const IS_XML = /^<(\?xml|!doctype|!--|html|[\w:]+(\s+[\w:]+\s*=|>\s*<))/i;

const TEXT: [RegExp, string][] = [
  [/^((Creator|Version)\b.*\s+)*graph\s*\[/i, `GML, which is not read. ${TO_EDGES}`],
  [/^(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{/i, `Graphviz DOT, which is not read. ${TO_EDGES}`],
  [/^(flowchart|graph) +(LR|RL|TB|TD|BT)\s/, `Mermaid, which is not read. ${TO_EDGES}`],
  [/^\*(Vertices\s+\d|Network\s)/i, `Pajek, which is not read. ${TO_EDGES}`],
  [/^(\d+( .*)?\n)+#\s*\n\d+ \d+/, `TGF, which is not read. ${TO_EDGES}`],
  [/^nodedef>/, `GDF, which is not read. ${TO_EDGES}`],
  [/^BEGIN:VCARD/i, 'vCard, which is not read. Save the contacts as CSV'],
  [/^(version: 1\s+)?dn::? \S+=/, 'LDIF, which is not read. Save the people as CSV'],
  [
    /^(Prefix|Ontology)[(:]\s*\S*\s*[:<]/,
    'OWL in functional or Manchester syntax, which is not read. Convert it to Turtle or OBO',
  ],
  [/^(CREATE|DROP) TABLE\s.*[(;]|^INSERT INTO\s/i, 'SQL, which is not read. Save a table as CSV'],
];
const NEWICK = 'Newick, which is not read. Save the tree as parent and child pairs in CSV';

export function refuseBinaryFormat(head: Buffer): void {
  refuse(BINARY, head.toString('latin1', 0, 200));
}

/** Refuses, by name, a format that no reader takes. `start` is the first part of the file's text. */
export function refuseTextFormat(start: string, extension: string): void {
  if (/^\s*#NEXUS/i.test(start)) throw new Error(`The file is NEXUS with trees in ${NEWICK}.`);
  const text = start.replace(/^(\s*(#|%|\/\/|-- ).*\n|\s*\/\*[^]*?\*\/)*\s*/, '');
  if (IS_XML.test(text)) refuse(XML, text);
  if (/^\.(nwk|newick|nhx)$/.test(extension) || looksLikeNewick(text)) throw new Error(`The file is ${NEWICK}.`);
  refuse(TEXT, text.slice(0, 2000));
}

/** A tree in brackets either ends in a semicolon, or has a branch length and goes on past what is seen here. */
function looksLikeNewick(text: string): boolean {
  const tree = text.replace(/^\[[^\]]*\]\s*/, '');
  return (
    tree.startsWith('(') && tree.includes(',') && (/\)[^()\n]*;\s*$/.test(tree) || /^\(\s*\(|^\([^()\n]*:\d/.test(tree))
  );
}

function refuse(signatures: [RegExp, string][], text: string): void {
  const found = signatures.find(([pattern]) => pattern.test(text));
  if (found) throw new Error(`The file is ${found[1]}.`);
}
