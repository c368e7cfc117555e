import Button from '@mui/material/Button';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { PublishOptions, PublishResult } from '../../contracts/transfer.ts';
import { useApp } from '../app-context.ts';
import type { WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { FolderField } from '../components/folder-field.tsx';
import { TextInput } from '../components/form-fields.tsx';
import { Loading } from '../components/states.tsx';
import { useCall } from '../hooks.ts';
import { Choice, JobDialog, Warnings } from './job-parts.tsx';
import { Report } from './publish-report.tsx';
import { useJob } from './use-job.ts';

export default function PublishDialog({ workspace, onClose }: WorkspaceDialogProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { transfer } = services;
  const job = useJob<PublishResult>();
  const last = useCall(transfer.lastPublish, workspace.id);
  const [changes, setChanges] = useState<Partial<PublishOptions>>({});
  const change = (more: Partial<PublishOptions>): void => setChanges({ ...changes, ...more });
  const usual = { filter: '[tag[Public]]', folder: `${workspace.folder}-site`, interactive: false };
  const options: PublishOptions = { ...usual, ...last.value, ...changes };
  const { review } = job;

  const form = (
    <>
      <TextInput
        autoFocus
        spellCheck={false}
        label={t('transfer.publish.filter')}
        helperText={t('transfer.publish.filterHint')}
        value={options.filter}
        onChange={(filter) => change({ filter })}
      />
      <FolderField
        label={t('transfer.publish.folder')}
        hint={t('transfer.publish.folderHint')}
        value={options.folder}
        onChange={(folder) => change({ folder })}
      />
      <TextInput
        spellCheck={false}
        label={t('transfer.publish.baseUrl')}
        helperText={t('transfer.publish.baseUrlHint')}
        placeholder="https://example.org/notes/"
        value={options.baseUrl ?? ''}
        onChange={(typed) => change({ baseUrl: typed.trim() })}
      />
      <Choice
        label={t('transfer.publish.interactive')}
        isOn={options.interactive}
        onChange={(interactive) => change({ interactive })}
      />
    </>
  );
  const isLoading = last.value === undefined && !last.error;
  return (
    <JobDialog
      title={t('transfer.publish.title', { name: workspace.name })}
      job={job}
      onClose={onClose}
      buttons={review && <Button onClick={job.cancel}>{t('transfer.publish.back')}</Button>}
      submit={{
        label: review ? t('transfer.publish.start') : t('transfer.publish.review'),
        disabled: isLoading || options.filter.trim() === '' || options.folder.trim() === '',
        onSubmit: () =>
          review ? attempt(transfer.approve(review.reviewId)) : job.start(transfer.publish$(workspace.id, options)),
      }}
      describe={({ folder, notes, ...files }) => ({
        path: folder,
        lines: [t('transfer.publish.done', { count: notes, path: folder }), t('transfer.publish.files', files)],
      })}
    >
      {review ? <Report report={review.report} /> : isLoading ? <Loading /> : form}
      {review && <Warnings warnings={job.warnings} />}
    </JobDialog>
  );
}
