// The tests that take long because they load large data, start processes or try many cases. `npm test` leaves them to
// `npm run test:slow`.
module.exports = [
  'api/(deep-graphs|growth|outline-costs|past|plans|statement-counts|wordnet)\\.test',
  'cli/',
  'client/(every-mutation|kept-pages)',
  'faults/',
  'released/(built-in-data|surface)',
  'server/(cache\\.test|cache-own-entities|files|plugins)',
  'tenants/separation',
  'transfer/(category-|code-lists|commands|connections-and-items|export)',
].map((pattern) => `/test/${pattern}`);
