import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import type { ParseKeys } from 'i18next';
import type { ComponentType, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Workspace } from '../../contracts/workspaces.ts';
import { ErrorAlert } from '../components/states.tsx';
import { useAction } from '../hooks.ts';

/** What one tab of the Add workspace dialog is given. */
export interface AddTabProps {
  workspaces: Workspace[];
  current: Workspace | undefined;
  /** Closes the dialog, and shows that workspace. */
  onAdded: (workspaceId: string) => void;
  onClose: () => void;
}

export interface AddTab {
  label: ParseKeys;
  Form: ComponentType<AddTabProps>;
}

interface AddFormProps {
  label: string;
  isComplete: boolean;
  submit: () => Promise<unknown>;
  onClose: () => void;
  /** Shown below the fields while `submit` runs. */
  progress?: ReactNode;
  children: ReactNode;
}

/** The fields of a tab, with its error and its buttons. */
export function AddForm({ label, isComplete, submit, onClose, progress, children }: AddFormProps): ReactNode {
  const { t } = useTranslation();
  const action = useAction();
  return (
    <Stack
      component="form"
      spacing={2}
      onSubmit={(event) => {
        event.preventDefault();
        if (isComplete && !action.isBusy) action.run(submit);
      }}
    >
      {children}
      {action.isBusy && progress}
      <ErrorAlert error={action.error} />
      <Stack direction="row" spacing={1} sx={{ justifyContent: 'flex-end' }}>
        <Button color="inherit" onClick={onClose}>
          {t('app.cancel')}
        </Button>
        <Button type="submit" variant="contained" disabled={!isComplete} loading={action.isBusy}>
          {label}
        </Button>
      </Stack>
    </Stack>
  );
}
