import CallSplit from '@mui/icons-material/CallSplit';
import DeleteOutlined from '@mui/icons-material/DeleteOutlined';
import ErrorOutlined from '@mui/icons-material/ErrorOutlined';
import LockOutlined from '@mui/icons-material/LockOutlined';
import Search from '@mui/icons-material/Search';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { Contributions } from '../components/contributions.tsx';
import { StatusButton, type StatusItemProps } from '../components/status-button.tsx';
import { fromFeatures } from '../features.ts';

/** The foot of a wiki: its name, and whatever needs a look. */ import { useConflicts } from '../health/use-conflicts.ts';

export function StatusBar({ workspace, status, run }: StatusItemProps): ReactNode {
  const { t } = useTranslation();
  const conflicts = useConflicts(workspace.id, status).conflicts.length;
  const problems = (status?.health.problems.length ?? 0) + (status?.health.unsaved.length ?? 0);
  return (
    <Stack
      component="footer"
      direction="row"
      spacing={0.5}
      sx={{
        flex: 'none',
        height: 30,
        px: 1,
        alignItems: 'center',
        borderTop: 1,
        borderColor: 'divider',
        bgcolor: 'background.rail',
      }}
    >
      <Typography variant="caption" noWrap title={workspace.folder} sx={{ flex: 1, pl: 0.5, color: 'text.secondary' }}>
        {workspace.name}
      </Typography>
      <Contributions of={fromFeatures('statusItems')} props={{ workspace, status, run }} />
      {workspace.settings.readOnly && (
        <StatusButton icon={<LockOutlined />} label={t('health.readOnly')} onClick={() => run('workspaceSettings')} />
      )}
      {conflicts > 0 && (
        <StatusButton
          isUrgent
          icon={<CallSplit />}
          label={t('health.conflictCount', { count: conflicts })}
          onClick={() => run('conflicts')}
        />
      )}
      {problems > 0 && (
        <StatusButton
          isUrgent
          icon={<ErrorOutlined />}
          label={t('health.problemCount', { count: problems })}
          onClick={() => run('problems')}
        />
      )}
      <StatusButton icon={<DeleteOutlined />} label={t('health.trash.title')} onClick={() => run('trash')} />
      <StatusButton icon={<Search />} label={t('app.palette.title')} onClick={() => run('palette')} />
    </Stack>
  );
}
