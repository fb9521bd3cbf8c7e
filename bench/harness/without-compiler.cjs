// Preloaded into a server that must compile nothing. The product has no such switch, since nobody else needs one.
require('../../dist/src/server/internals/graphql-jit.js').findQueryTraits = () => undefined;
