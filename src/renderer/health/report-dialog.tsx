import Button from '@mui/material/Button';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { AppDialog } from '../components/app-dialog.tsx';
import { WhenLoaded } from '../components/states.tsx';
import { TextBlock } from '../components/text-block.tsx';
import { useAction, useCall } from '../hooks.ts';

export default function ReportDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { t } = useTranslation();
  const report = useCall(useApp().services.logs.report);
  const action = useAction();
  const copy = (
    <Button
      variant="contained"
      disabled={!report.value}
      onClick={() => action.run(() => navigator.clipboard.writeText(report.value ?? '').then(onClose))}
    >
      {t('commands.roles.copy')}
    </Button>
  );
  return (
    <AppDialog title={t('app.report.title')} width="md" onClose={onClose} action={action} buttons={copy}>
      <Typography>{t('app.report.text')}</Typography>
      <WhenLoaded data={report}>{(text) => <TextBlock label={t('app.report.title')} text={text} />}</WhenLoaded>
    </AppDialog>
  );
}
