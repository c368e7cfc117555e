import Button from '@mui/material/Button';
import Dialog from '@mui/material/Dialog';
import DialogActions from '@mui/material/DialogActions';
import DialogContent from '@mui/material/DialogContent';
import DialogTitle from '@mui/material/DialogTitle';
import Stack from '@mui/material/Stack';
import { useId, type ReactNode, type SyntheticEvent } from 'react';
import { useTranslation } from 'react-i18next';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { Action } from '../hooks.ts';
import { ErrorAlert } from './states.tsx';

/** What a dialog about one workspace is given. */
export interface WorkspaceDialogProps {
  workspace: Workspace;
  status: WikiStatus | undefined;
  /** What was sent with the command, such as a note's title. */
  argument: string | undefined;
  onClose: () => void;
  /** Closes the dialog, and shows a note of the workspace. */
  onOpenNote: (title: string) => void;
}

/** What a dialog that needs no workspace is given. */
export interface WindowDialogProps {
  argument: string | undefined;
  /** Shows a workspace, and perhaps one of its notes. */
  show: (place: string, note?: string) => void;
  onClose: () => void;
}

interface AppDialogProps {
  title: string;
  onClose: () => void;
  children: ReactNode;
  width?: 'xs' | 'sm' | 'md' | 'lg';
  /** The work that the dialog starts. Its error shows below the content. */
  action?: Action;
  /** Makes the dialog a form with this main button. */
  submit?: { label: string; onSubmit: () => void; disabled?: boolean; isDangerous?: boolean };
  /** Further buttons. */
  buttons?: ReactNode;
}

export function AppDialog({
  title,
  onClose,
  children,
  width = 'sm',
  action,
  submit,
  buttons,
}: AppDialogProps): ReactNode {
  const { t } = useTranslation();
  const titleId = useId();
  const onSubmit = (event: SyntheticEvent): void => {
    event.preventDefault();
    // React would carry the event on to the form of a dialog underneath.
    event.stopPropagation();
    if (!submit?.disabled && !action?.isBusy) submit?.onSubmit();
  };
  return (
    <Dialog open fullWidth maxWidth={width} onClose={onClose} aria-labelledby={titleId}>
      <Stack component="form" onSubmit={onSubmit} sx={{ minHeight: 0 }}>
        <DialogTitle id={titleId} sx={{ overflowWrap: 'anywhere' }}>
          {title}
        </DialogTitle>
        <DialogContent>
          <Stack spacing={2} sx={{ pt: 1 }}>
            {children}
            <ErrorAlert error={action?.error} />
          </Stack>
        </DialogContent>
        <DialogActions>
          <Button color="inherit" onClick={onClose}>
            {submit ? t('app.cancel') : t('app.close')}
          </Button>
          {buttons}
          {submit && (
            <Button
              type="submit"
              variant="contained"
              color={submit.isDangerous ? 'error' : 'primary'}
              disabled={submit.disabled}
              loading={action?.isBusy}
            >
              {submit.label}
            </Button>
          )}
        </DialogActions>
      </Stack>
    </Dialog>
  );
}
