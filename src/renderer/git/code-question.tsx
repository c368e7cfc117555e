// What a wiki's window shows while code from another device waits for an answer.
import CodeOff from '@mui/icons-material/CodeOff';
import Box from '@mui/material/Box';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { StatusButton, type StatusItemProps } from '../components/status-button.tsx';
import { Banner } from '../shell/notices.tsx';

const MOST_NAMED = 3;

export function CodeBanner({ workspace, status, run }: StatusItemProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const asked = status?.health.waitingCode?.filter(({ isDeclined }) => !isDeclined) ?? [];
  if (asked.length === 0) return null;
  const named = asked.slice(0, MOST_NAMED).map(({ title }) => title);
  const titles = [...named, ...(asked.length > MOST_NAMED ? ['…'] : [])].join(', ');
  const answer = { allowed: [], declined: asked.map(({ fingerprint }) => fingerprint) };
  return (
    <Banner
      severity="warning"
      button={[
        { label: t('git.code.decline'), onClick: () => attempt(services.wikis.answerCode(workspace.id, answer)) },
        { label: t('git.code.review'), onClick: () => run('syncedCode') },
      ]}
    >
      <Box sx={{ overflowWrap: 'anywhere' }}>{t('git.code.banner', { titles })}</Box>
    </Banner>
  );
}

/** The way back to the question after a no. */
export function CodeStatusItem({ status, run }: StatusItemProps): ReactNode {
  const { t } = useTranslation();
  if (!status?.health.waitingCode) return null;
  return <StatusButton icon={<CodeOff />} label={t('git.code.off')} onClick={() => run('syncedCode')} />;
}
