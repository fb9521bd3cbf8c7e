import { GraphiQL } from 'graphiql';
import 'graphiql/style.css';
import { createRoot } from 'react-dom/client';
import { examples } from './examples';
import { LinkedQuery } from './linked-query';
import './playground.css';
import { transport } from './transport';

Object.assign(globalThis, {
  MonacoEnvironment: {
    getWorker(_id: string, label: string): Worker {
      const name = label === 'json' || label === 'graphql' ? label : 'editor';
      return new Worker(`assets/playground/${name}.worker.js`);
    },
  },
});

// The brand is the one slot inside GraphiQL's provider that is always mounted, which LinkedQuery needs.
const brand = (
  <a className="brand" href="./" title="Open the explorer">
    <img src="assets/playground/icon.svg" alt="" width={20} height={20} />
    Stemma
    <LinkedQuery />
  </a>
);

createRoot(document.getElementById('root')!).render(
  <GraphiQL transport={transport} brand={brand} defaultTabs={examples.map((query) => ({ query }))} />,
);
