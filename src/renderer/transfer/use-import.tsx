import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ImportResult } from '../../contracts/transfer.ts';
import { useApp } from '../app-context.ts';
import { FolderField } from '../components/folder-field.tsx';
import { TextInput } from '../components/form-fields.tsx';
import { ErrorAlert } from '../components/states.tsx';
import { Outcome, pathIn, ProgressBar } from './job-parts.tsx';
import { useJob, type Job } from './use-job.ts';

type Imported = ImportResult & { workspaceId: string };

interface ImportForm {
  job: Job<Imported>;
  content: ReactNode;
  /** The main button: it starts the import, and afterwards opens the wiki. */
  label: string;
  isReady: boolean;
  submit: () => void;
}

const nameOf = (path: string): string =>
  (/[^/\\]+(?=[/\\]*$)/.exec(path.trim().replace(/["']$/, ''))?.[0] ?? '').replace(/\.(html?|hta|json)$/i, '');

/** The import form, for its own dialog and for Add workspace. The new wiki opens at once unless there are warnings. */
export function useImport(firstSource: string, open: (workspaceId: string) => void): ImportForm {
  const { t } = useTranslation();
  const { services, info } = useApp();
  const job = useJob<Imported>();
  const [source, setSource] = useState(firstSource);
  const [typedFolder, setFolder] = useState<string>();
  const [password, setPassword] = useState('');
  const folder = typedFolder ?? (nameOf(source) && pathIn(info.wikisFolder, nameOf(source)));
  const { result, progress, warnings, error } = job;

  const start = (): void =>
    job.start(services.transfer.import$({ source, folder, password: password || undefined }), (done, remarks) => {
      if (remarks.length === 0) open(done.workspaceId);
    });
  const fields = (
    <>
      <FolderField
        autoFocus
        orFile={['html', 'htm', 'hta', 'json']}
        label={t('transfer.import.source')}
        hint={t('transfer.import.sourceHint')}
        value={source}
        onChange={setSource}
      />
      <FolderField label={t('transfer.import.folder')} value={folder} onChange={setFolder} />
      <TextInput
        type="password"
        autoComplete="off"
        autoFocus={error?.code === 'import-needs-password' || error?.code === 'import-wrong-password'}
        label={t('transfer.password')}
        helperText={t('transfer.import.passwordHint')}
        value={password}
        onChange={setPassword}
      />
      <ErrorAlert error={error} />
    </>
  );
  if (result) {
    const lines = [t('transfer.import.done', { count: result.notes, path: result.folder })];
    const content = <Outcome lines={lines} warnings={warnings} />;
    return { job, content, label: t('app.open'), isReady: true, submit: () => open(result.workspaceId) };
  }
  return {
    job,
    content: progress ? <ProgressBar progress={progress} /> : fields,
    label: t('transfer.import.start'),
    isReady: !progress && source.trim() !== '' && folder.trim() !== '',
    submit: start,
  };
}
