import { createRoot } from 'react-dom/client';
import { Router } from 'wouter';
import { useHashLocation } from 'wouter/use-hash-location';
import { AccessGate } from './app/access-gate';
import { App } from './app/app';
import { applySavedTheme } from './app/theme-button';
import './styles/index.css';

applySavedTheme();

createRoot(document.getElementById('root')!).render(
  <Router hook={useHashLocation}>
    <AccessGate>
      <App />
    </AccessGate>
  </Router>,
);
