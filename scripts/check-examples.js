// Fails if a public export has no example in its doc comment, or if an example does not compile. Build first.
const { join } = require('node:path');
const { findProblems } = require('./examples/find-problems');

const problems = findProblems(join(__dirname, '..'), join(__dirname, 'examples/assumed.ts'));
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
