// The tests that take long because they load large data, start processes or search widely. `npm test` leaves them to
// `npm run test:slow`.
module.exports = [
  'api/(deep-graphs|growth|outline-costs|past|plans|statement-counts|wordnet)\\.test',
  'cli/',
  'client/every-mutation',
  'faults/',
  'released/(built-in-data|surface)',
  'tenants/separation',
  'transfer/commands',
].map((pattern) => `/test/${pattern}`);
