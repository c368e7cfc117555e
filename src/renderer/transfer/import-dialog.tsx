import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { AppDialog, type WindowDialogProps } from '../components/app-dialog.tsx';
import { useImport } from './use-import.tsx';

function Import({ argument, show, onClose }: WindowDialogProps): ReactNode {
  const { t } = useTranslation();
  const { job, content, isReady, submit, label } = useImport(argument ?? '', (workspaceId) => {
    onClose();
    show(workspaceId);
  });
  return (
    <AppDialog
      title={t('transfer.import.title')}
      onClose={job.progress ? job.cancel : onClose}
      submit={{ label, onSubmit: submit, disabled: !isReady }}
    >
      {content}
    </AppDialog>
  );
}

/** Opening another file while the dialog is showing starts it afresh. */
export default function ImportDialog(props: WindowDialogProps): ReactNode {
  return <Import key={props.argument} {...props} />;
}
