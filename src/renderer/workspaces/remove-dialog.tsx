import Alert from '@mui/material/Alert';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { hasCode } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { CheckField } from '../components/form-fields.tsx';
import { useAction } from '../hooks.ts';

/** Removing a workspace only forgets it. Trashing its folder takes a second, separate yes. */
export default function RemoveDialog({ workspace, status, onClose }: WorkspaceDialogProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const [wantsTrash, setWantsTrash] = useState(false);
  const [isConfirmingTrash, setIsConfirmingTrash] = useState(false);
  const { id, name, folder: path } = workspace;
  const action = useAction();
  const discardUnsaved = action.error?.code === 'view-unsaved';
  const remove = (trashFolder: boolean): void =>
    action.run(async () => {
      const removing = services.workspaces.remove(id, { trashFolder, discardUnsaved });
      await removing.catch((error: unknown) => {
        // By then the workspace is gone, and this dialog with it, so the window shows the error.
        if (hasCode(error, 'trash-failed')) attempt(removing);
        else throw error;
      });
      onClose();
    });
  if (isConfirmingTrash) {
    return (
      <AppDialog
        key="trash"
        title={t('workspaces.remove.trashTitle')}
        width="xs"
        onClose={onClose}
        action={action}
        submit={{
          label: discardUnsaved ? t('app.closeUnsaved.discard') : t('workspaces.remove.trashButton'),
          isDangerous: true,
          onSubmit: () => remove(true),
        }}
      >
        <Typography sx={{ overflowWrap: 'anywhere' }}>{t('workspaces.remove.trashText', { path })}</Typography>
      </AppDialog>
    );
  }
  const onSubmit = (): void => (wantsTrash ? setIsConfirmingTrash(true) : remove(false));
  return (
    <AppDialog
      title={t('workspaces.remove.title', { name })}
      width="xs"
      onClose={onClose}
      action={action}
      submit={{ label: discardUnsaved ? t('app.closeUnsaved.discard') : t('workspaces.remove.button'), onSubmit }}
    >
      <Typography sx={{ overflowWrap: 'anywhere' }}>{t('workspaces.remove.text', { path })}</Typography>
      {Boolean(status?.health.unsaved.length) && <Alert severity="warning">{t('workspaces.remove.unsaved')}</Alert>}
      <CheckField label={t('workspaces.remove.alsoTrash')} isOn={wantsTrash} onChange={setWantsTrash} />
    </AppDialog>
  );
}
