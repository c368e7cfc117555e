import Stack from '@mui/material/Stack';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ExportResult } from '../../contracts/transfer.ts';
import { useApp } from '../app-context.ts';
import type { WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { FolderField } from '../components/folder-field.tsx';
import { TextInput } from '../components/form-fields.tsx';
import { useStream } from '../hooks.ts';
import { Choice, JobDialog, parentOf, pathIn } from './job-parts.tsx';
import { useJob } from './use-job.ts';

const NO_SWITCHES = { compress: false, externalImages: false, externalCore: false, subWikis: false };

export default function ExportDialog({ workspace, onClose }: WorkspaceDialogProps): ReactNode {
  const { t } = useTranslation();
  const { transfer, subWikis } = useApp().services;
  const job = useJob<ExportResult>();
  const hasSubWikis = Boolean(useStream(subWikis.list$, workspace.id).value?.length);
  const [folder, setFolder] = useState(parentOf(workspace.folder));
  const [name, setName] = useState(`${workspace.name.replace(/[<>:"/\\|?*]/g, ' ').trim()}.html`);
  const [switches, setSwitches] = useState(NO_SWITCHES);
  const [password, setPassword] = useState('');
  const [repeated, setRepeated] = useState('');
  // Leave to replace a file holds only for the file that it was given for.
  const [replaceable, setReplaceable] = useState<string>();
  const file = pathIn(folder, /\.html?$/i.test(name.trim()) ? name.trim() : `${name.trim()}.html`);
  const replace = replaceable === file;
  const differs = password !== '' && password !== repeated;

  const choice = (key: keyof typeof switches, label: string): ReactNode => (
    <Choice label={label} isOn={switches[key]} onChange={(isOn) => setSwitches({ ...switches, [key]: isOn })} />
  );
  return (
    <JobDialog
      title={t('transfer.export.title', { name: workspace.name })}
      job={job}
      onClose={onClose}
      submit={{
        label: t('transfer.export.start'),
        disabled: folder.trim() === '' || name.trim() === '' || differs,
        onSubmit: () =>
          job.start(transfer.export$(workspace.id, { ...switches, file, replace, password: password || undefined })),
      }}
      describe={(result) => ({
        path: result.file,
        lines: [
          t('transfer.export.done', { count: result.notes, path: result.file }),
          ...result.companions.map((path) => t('transfer.export.companion', { path })),
        ],
      })}
    >
      <TextInput autoFocus label={t('transfer.export.name')} value={name} onChange={setName} />
      <FolderField label={t('transfer.export.folder')} value={folder} onChange={setFolder} />
      <Stack>
        {choice('compress', t('transfer.export.compress'))}
        {choice('externalImages', t('transfer.export.externalImages'))}
        {choice('externalCore', t('transfer.export.externalCore'))}
        {hasSubWikis && choice('subWikis', t('transfer.export.subWikis'))}
        {(replace || job.error?.code === 'export-exists') && (
          <Choice
            label={t('transfer.export.replace')}
            isOn={replace}
            onChange={(isOn) => setReplaceable(isOn ? file : undefined)}
          />
        )}
      </Stack>
      <TextInput
        type="password"
        autoComplete="new-password"
        label={t('transfer.password')}
        helperText={t('transfer.export.passwordHint')}
        value={password}
        onChange={setPassword}
      />
      {password !== '' && (
        <TextInput
          type="password"
          autoComplete="new-password"
          label={t('transfer.export.repeat')}
          error={differs && repeated !== ''}
          helperText={differs && repeated !== '' && t('transfer.export.mismatch')}
          value={repeated}
          onChange={setRepeated}
        />
      )}
    </JobDialog>
  );
}
