import { useId, useLayoutEffect, useRef, useState, type ReactNode } from 'react';
import { ErrorMessage } from './error-message';

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ReactNode;
}

/** The browser's modal dialog, which traps the focus, closes on Escape and hands the focus back. */
export function Dialog({ title, onClose, children }: DialogProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    return () => dialog?.close();
  }, []);
  return (
    <dialog ref={ref} className="dialog" aria-labelledby={titleId} onClose={onClose}>
      <h2 id={titleId}>{title}</h2>
      {children}
    </dialog>
  );
}

interface FormDialogProps extends DialogProps {
  submitLabel: string;
  isDangerous?: boolean;
  isDisabled?: boolean;
  /** The dialog closes when this resolves, and shows the error when it rejects. */
  onSubmit: (field: (name: string) => string) => Promise<unknown>;
}

export function FormDialog({
  title,
  submitLabel,
  isDangerous,
  isDisabled,
  onSubmit,
  onClose,
  children,
}: FormDialogProps): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>();

  function submit(form: FormData): void {
    if (isBusy) return;
    setBusy(true);
    setError(undefined);
    onSubmit((name) => String(form.get(name) ?? '').trim())
      .then(onClose, setError)
      .finally(() => setBusy(false));
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <form
        className="form"
        onSubmit={(event) => {
          event.preventDefault();
          submit(new FormData(event.currentTarget));
        }}
      >
        {children}
        <ErrorMessage error={error} />
        <div className="actions end">
          <button type="button" className="button" onClick={onClose}>
            Cancel
          </button>
          <button className={`button ${isDangerous ? 'danger' : 'primary'}`} disabled={isDisabled} aria-busy={isBusy}>
            {submitLabel}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
