// What the dialogs of all four jobs show.
import Alert from '@mui/material/Alert';
import Button from '@mui/material/Button';
import LinearProgress from '@mui/material/LinearProgress';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Progress } from '../../contracts/transfer.ts';
import type { ErrorData } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';
import { AppDialog } from '../components/app-dialog.tsx';
import { CheckField } from '../components/form-fields.tsx';
import { ErrorAlert, ErrorText } from '../components/states.tsx';
import type { Job } from './use-job.ts';

const MOST_WARNINGS = 20;

/** A path in the style of the folder that it starts from. */
export const pathIn = (folder: string, name: string): string =>
  `${folder.trim().replace(/[/\\]$/, '')}${folder.includes('\\') ? '\\' : '/'}${name}`;

export const parentOf = (path: string): string => path.replace(/(?<=.)[/\\][^/\\]*$/, '');

export function Choice(props: { label: string; isOn: boolean; onChange: (isOn: boolean) => void }): ReactNode {
  // The wrapper takes the margin that a stack would put in place of the label's own.
  return (
    <div>
      <CheckField {...props} />
    </div>
  );
}

export function ProgressBar({ progress: { stage, done, total } }: { progress: Progress }): ReactNode {
  const { t } = useTranslation();
  const label = t(`transfer.stages.${stage}`);
  return (
    <Stack spacing={1} sx={{ py: 2 }}>
      <Stack direction="row" sx={{ justifyContent: 'space-between' }}>
        <Typography role="status">{label}</Typography>
        {total > 1 && <Typography color="textSecondary">{`${done} / ${total}`}</Typography>}
      </Stack>
      <LinearProgress
        aria-label={label}
        variant={total > 1 ? 'determinate' : 'indeterminate'}
        value={total > 1 ? (100 * done) / total : undefined}
      />
    </Stack>
  );
}

export function Warnings({ warnings }: { warnings: ErrorData[] }): ReactNode {
  const { t } = useTranslation();
  return (
    warnings.length > 0 && (
      <Alert severity="warning">
        <Stack spacing={1}>
          {warnings.slice(0, MOST_WARNINGS).map((warning, index) => (
            <div key={index}>
              <ErrorText error={warning} />
            </div>
          ))}
          {warnings.length > MOST_WARNINGS && (
            <div>{t('transfer.more', { number: warnings.length - MOST_WARNINGS })}</div>
          )}
        </Stack>
      </Alert>
    )
  );
}

export function Outcome({ lines, warnings }: { lines: string[]; warnings: ErrorData[] }): ReactNode {
  return (
    <>
      <Alert severity="success">
        {lines.map((line) => (
          <div key={line}>{line}</div>
        ))}
      </Alert>
      <Warnings warnings={warnings} />
    </>
  );
}

interface JobDialogProps<Result> {
  title: string;
  job: Job<Result>;
  submit: { label: string; onSubmit: () => void; disabled?: boolean } | undefined;
  buttons?: ReactNode;
  /** What to say of the result, and where it is. */
  describe: (result: Result) => { lines: string[]; path: string };
  onClose: () => void;
  children: ReactNode;
}

/** A job's form, then its progress, then its result. */
export function JobDialog<Result>({
  title,
  job,
  submit,
  buttons,
  describe,
  onClose,
  children,
}: JobDialogProps<Result>): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  if (job.result !== undefined) {
    const { lines, path } = describe(job.result);
    const reveal = (
      <Button autoFocus variant="outlined" onClick={() => attempt(services.transfer.reveal(path))}>
        {t('transfer.reveal')}
      </Button>
    );
    return (
      <AppDialog title={title} onClose={onClose} buttons={reveal}>
        <Outcome lines={lines} warnings={job.warnings} />
      </AppDialog>
    );
  }
  const { progress } = job;
  return (
    <AppDialog
      title={title}
      onClose={progress ? job.cancel : onClose}
      submit={submit && { ...submit, disabled: submit.disabled || progress !== undefined }}
      buttons={buttons}
    >
      {progress ? <ProgressBar progress={progress} /> : children}
      <ErrorAlert error={job.error} />
    </AppDialog>
  );
}
