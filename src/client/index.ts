// Browsers load this folder: it imports only types, and nothing from the rest of the package.
export { keepPages } from './keep-pages';
export { separatePast } from './separate-past';
export { possibleTypes, typePolicies } from './type-policies';
