export const SKOS = 'http://www.w3.org/2004/02/skos/core#';
export const RDF_TYPE = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#type';

/** A key that is no IRI is exported after this, and import takes it off again. */
export const KEY_NAMESPACE = 'urn:stemma:category:';
/** The property that holds a record's `Extras` as JSON. */
export const EXTRAS_PROPERTY = 'urn:stemma:extras';

/** The SKOS properties that are attributes of the same name. These hold one text, or a list if there are several. */
export const skosNotes = ['notation', 'definition', 'scopeNote', 'note', 'example'];
/** These always hold a list. */
export const skosLabels = ['altLabel', 'hiddenLabel'];
/** The attribute of a concept with labels in several languages: `{ "en": "Tea", "fr": "Thé" }`. */
export const LABELS_ATTRIBUTE = 'labels';

export function isLanguageTag(text: string): boolean {
  return /^[a-z]{2,8}(-[a-z\d]{1,8})*$/i.test(text);
}
