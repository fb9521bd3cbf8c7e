import type { ReactNode } from 'react';
import type { ImportSummary } from '../../../src/cli/file-routes/import-messages';
import type { Tally } from '../../../src/transfer/report';
import { formatNumber, plural } from '../ui/format';
import { inFormWords } from './wording';

/** How the file was understood: the facts, and a table's first rows under what each column was taken for. */
export function Reading({ report: { reading, table } }: { report: ImportSummary }): ReactNode {
  return (
    <>
      {reading.length > 0 && <p className="muted">Read as: {inFormWords(reading.join('; '))}.</p>}
      {table && (
        <div className="file-table" role="group" aria-label="The first rows" tabIndex={0}>
          <table>
            <thead>
              <tr>
                {table.headers.map((header, column) => (
                  <th key={column} scope="col">
                    {header || `Column ${column + 1}`}{' '}
                    {table.roles[column] && <span className="role">{table.roles[column]}</span>}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {table.rows.map((cells, row) => (
                <tr key={row}>
                  {cells.map((cell, column) => (
                    <td key={column}>{cell}</td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </>
  );
}

/** What the import would do, or has done. */
export function Outcome({ report, isDone }: { report: ImportSummary; isDone: boolean }): ReactNode {
  const { preview, tallies, doubts, warnings, warningCount } = report;
  const lineWarnings = warningCount - doubts.length;
  return (
    <>
      {doubts.map((doubt) => (
        <p key={doubt} className="doubt">
          {inFormWords(doubt)}
        </p>
      ))}
      <div className="columns">
        <section aria-label="Preview" className="preview">
          <h3>The first records</h3>
          <Records {...preview} />
        </section>
        <section aria-label="Counts">
          <h3>{isDone ? 'What changed' : 'What would change'}</h3>
          <ul className="rows">
            {tallies.map((tally) => (
              <li key={tally.what}>
                <span className="counted">{tally.what}</span>
                {describeTally(tally, isDone)}
              </li>
            ))}
          </ul>
          {!isDone && tallies[0]?.updated > 0 && (
            <p className="doubt">
              Stored records with the same keys would be overwritten. If the file is from another source, set “Key
              prefix”.
            </p>
          )}
        </section>
      </div>
      {lineWarnings > 0 && (
        <details className="doubt">
          <summary>
            {plural(lineWarnings, 'warning')}
            {lineWarnings > warnings.length && `, of which the first ${formatNumber(warnings.length)} are listed`}
          </summary>
          <ul tabIndex={0} aria-label="Warnings">
            {warnings.map(({ line, message }, index) => (
              <li key={index}>
                Line {line}: {inFormWords(message)}
              </li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}

function Records({ children, more }: ImportSummary['preview']): ReactNode {
  return (
    <ul>
      {children.map((record, index) => (
        <li key={index}>
          <span>{record.name}</span> {record.key !== record.name && record.key && <code>{record.key}</code>}{' '}
          <span className="note">
            {[record.note, record.children.length === 0 && record.more > 0 && `${formatNumber(record.more)} below`]
              .filter(Boolean)
              .join(', ')}
          </span>
          {record.children.length > 0 && <Records {...record} />}
        </li>
      ))}
      {more > 0 && <li className="note">{plural(more, 'other')}</li>}
    </ul>
  );
}

function describeTally({ inFile, created, updated, removed }: Tally, isDone: boolean): string {
  const counts = {
    new: created,
    [isDone ? 'updated' : 'to update']: updated,
    [isDone ? 'removed' : 'to remove']: removed,
    unchanged: inFile - created - updated,
  };
  const parts = Object.entries(counts).filter(([, count]) => count > 0);
  return parts.map(([what, count]) => `${formatNumber(count)} ${what}`).join(', ') || 'none';
}
