import Typography from '@mui/material/Typography';
import { useEffect, useEffectEvent, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { CloseRisk } from '../../contracts/wikis.ts';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';

interface ReloadProps extends Pick<WorkspaceDialogProps, 'workspace' | 'onClose'> {
  /** Without it, the wiki stays in the mode that it is in. */
  isSafeMode?: boolean;
}

/** Reloads a wiki. It shows only if that could lose something, and then the user decides. */
export function ReloadDialog({ workspace: { id, name }, isSafeMode, onClose }: ReloadProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const [asked, setAsked] = useState<{ id: string; risk: CloseRisk }>();
  const close = useEffectEvent(onClose);
  useEffect(() => {
    let isOpen = true;
    const reloading = services.wikis.reload(id, { isSafeMode, acceptsLoss: false });
    attempt(reloading);
    void reloading.catch(() => null).then((risk) => isOpen && (risk ? setAsked({ id, risk }) : close()));
    return () => void (isOpen = false);
  }, [services, attempt, id, isSafeMode]);
  if (asked?.id !== id) return null;

  const goOn = (): void => {
    attempt(services.wikis.reload(id, { isSafeMode, acceptsLoss: true }));
    onClose();
  };
  const isUnsaved = asked.risk === 'unsaved';
  return (
    <AppDialog
      title={isSafeMode ? t('health.safeMode.question', { name }) : t('health.reload.question', { name })}
      width="xs"
      onClose={onClose}
      submit={{
        label: isUnsaved ? t('health.reload.discard') : t('health.reload.goOn'),
        isDangerous: isUnsaved,
        onSubmit: goOn,
      }}
    >
      <Typography>{isUnsaved ? t('health.reload.unsaved', { name }) : t('health.reload.silent')}</Typography>
    </AppDialog>
  );
}

export function SafeModeDialog({ workspace, onClose }: WorkspaceDialogProps): ReactNode {
  return <ReloadDialog isSafeMode workspace={workspace} onClose={onClose} />;
}
