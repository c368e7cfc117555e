import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { AddForm, type AddTabProps } from '../workspaces/add-form.tsx';
import { useImport } from './use-import.tsx';

export default function ImportTab({ onAdded, onClose }: AddTabProps): ReactNode {
  const { t } = useTranslation();
  const { job, content, isReady, submit, label } = useImport('', onAdded);
  if (job.result) {
    return (
      <Stack spacing={2}>
        {content}
        <Button autoFocus variant="contained" onClick={submit} sx={{ alignSelf: 'flex-end' }}>
          {t('app.open')}
        </Button>
      </Stack>
    );
  }
  return (
    <AddForm
      label={label}
      isComplete={isReady}
      submit={() => Promise.resolve(submit())}
      onClose={job.progress ? job.cancel : onClose}
    >
      {content}
    </AddForm>
  );
}
