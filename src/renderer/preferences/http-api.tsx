import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { ErrorAlert, WhenLoaded } from '../components/states.tsx';
import { TextBlock } from '../components/text-block.tsx';
import { useStream } from '../hooks.ts';
import { TextSetting, workspaceToggle } from './controls.tsx';
import type { Section, WorkspaceControlProps } from './section.ts';

function Port({ label, workspace }: WorkspaceControlProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const check = (text: string): string | undefined =>
    /^\d+$/.test(text) && Number(text) <= 65535 ? undefined : t('workspaces.api.badPort');
  return (
    <TextSetting
      label={label}
      sx={{ width: 120 }}
      value={String(workspace.settings.apiPort)}
      check={check}
      onCommit={(port) => attempt(services.workspaces.configure(workspace.id, { apiPort: Number(port) }))}
    />
  );
}

function Access({ workspace }: WorkspaceControlProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const [token, setToken] = useState<string>();
  return (
    <WhenLoaded data={useStream(services.httpApi.status$, workspace.id)}>
      {({ url, error, hasToken }) => (
        <Stack spacing={1}>
          <ErrorAlert error={error} />
          <Stack direction="row" spacing={1} sx={{ alignItems: 'center' }}>
            <Typography role="status" variant="body2" sx={{ flex: 1, overflowWrap: 'anywhere' }}>
              {url ? t('workspaces.api.listening', { url }) : t('workspaces.api.off')}
            </Typography>
            <Button variant="outlined" onClick={() => attempt(services.httpApi.newToken(workspace.id).then(setToken))}>
              {hasToken ? t('workspaces.api.replaceToken') : t('workspaces.api.makeToken')}
            </Button>
          </Stack>
          {token !== undefined && <TextBlock label={t('workspaces.api.token')} text={token} />}
        </Stack>
      )}
    </WhenLoaded>
  );
}

export const httpApi: Section<WorkspaceControlProps> = {
  id: 'http-api',
  title: 'workspaces.api.title',
  rows: [
    { label: 'workspaces.api.enabled', hint: 'workspaces.api.enabledHint', Control: workspaceToggle('apiEnabled') },
    { label: 'workspaces.api.port', Control: Port },
    { label: 'workspaces.api.access', hint: 'workspaces.api.accessHint', isWide: true, Control: Access },
  ],
};
