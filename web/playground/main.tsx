import { GraphiQL } from 'graphiql';
import 'graphiql/style.css';
import { createRoot } from 'react-dom/client';
import { examples } from './examples';
import { LinkedQuery } from './linked-query';
import './playground.css';
import { serverExamples, storageFor } from './server-examples';
import { transport } from './transport';

Object.assign(globalThis, {
  MonacoEnvironment: {
    getWorker(_id: string, label: string): Worker {
      const name = label === 'json' || label === 'graphql' ? label : 'editor';
      return new Worker(`assets/playground/${name}.worker.js`);
    },
  },
});

function render(own: string[] | undefined): void {
  // The brand is the one slot inside GraphiQL's provider that is always mounted, which LinkedQuery needs. A server
  // with tables of its own has no explorer to lead to.
  const brand = (
    <a className="brand" {...(!own && { href: './', title: 'Open the explorer' })}>
      <img src="assets/playground/icon.svg" alt="" width={20} height={20} />
      Stemma
      <LinkedQuery />
    </a>
  );
  const tabs = (own ?? examples).map((query) => ({ query }));
  createRoot(document.getElementById('root')!).render(
    <GraphiQL transport={transport} brand={brand} defaultTabs={tabs} storage={own && storageFor(own)} />,
  );
}

serverExamples().then(render, () => render(undefined));
