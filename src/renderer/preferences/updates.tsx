import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { UpdateState } from '../../contracts/settings.ts';
import { useApp } from '../app-context.ts';
import { ErrorText, WhenLoaded } from '../components/states.tsx';
import { useStream } from '../hooks.ts';
import { preferenceToggle } from './controls.tsx';
import type { Section } from './section.ts';

function Version(): ReactNode {
  const { t } = useTranslation();
  const { services, info, attempt } = useApp();
  const news = (state: UpdateState): ReactNode => {
    if (state.phase === 'failed') return <ErrorText error={state.error} />;
    if (state.phase === 'available') return t('preferences.updates.available', { version: state.version });
    return t(`preferences.updates.phases.${state.phase}`);
  };
  return (
    <WhenLoaded data={useStream(services.updates.state$)}>
      {(state) => (
        <Stack direction="row" sx={{ gap: 1, alignItems: 'center', flexWrap: 'wrap' }}>
          <Typography role="status" variant="body2" sx={{ flex: 1, minWidth: 200 }}>
            {t('preferences.updates.installed', { version: info.version })} {news(state)}
          </Typography>
          {state.phase === 'available' && (
            <Button variant="contained" href={state.url} target="_blank" rel="noreferrer">
              {t('preferences.updates.download')}
            </Button>
          )}
          <Button
            variant="outlined"
            disabled={state.phase === 'off'}
            loading={state.phase === 'checking'}
            onClick={() => attempt(services.updates.check())}
          >
            {t('preferences.updates.checkNow')}
          </Button>
        </Stack>
      )}
    </WhenLoaded>
  );
}

export const updates: Section = {
  id: 'updates',
  title: 'preferences.updates.title',
  rows: [
    { label: 'preferences.updates.version', isWide: true, Control: Version },
    {
      label: 'preferences.updates.daily',
      hint: 'preferences.updates.dailyHint',
      Control: preferenceToggle('checkForUpdates'),
    },
  ],
};
