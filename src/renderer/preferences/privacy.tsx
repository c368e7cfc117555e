import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { SentEvent } from '../../contracts/settings.ts';
import { useApp } from '../app-context.ts';
import { SecretField } from '../components/secret-field.tsx';
import { WhenLoaded } from '../components/states.tsx';
import { TextBlock } from '../components/text-block.tsx';
import { useStream } from '../hooks.ts';
import { preferenceToggle, TextSetting, useSetPreference } from './controls.tsx';
import type { ControlProps, Section } from './section.ts';

function Host({ label }: ControlProps): ReactNode {
  const { t } = useTranslation();
  const set = useSetPreference();
  const check = (text: string): string | undefined =>
    text === '' || (/^https?:\/\//.test(text) && URL.canParse(text)) ? undefined : t('preferences.privacy.badHost');
  return (
    <TextSetting
      label={label}
      value={useApp().preferences.analyticsHost}
      check={check}
      onCommit={(analyticsHost) => set({ analyticsHost })}
    />
  );
}

function SiteId({ label }: ControlProps): ReactNode {
  const set = useSetPreference();
  return (
    <TextSetting
      label={label}
      value={useApp().preferences.analyticsSiteId}
      onCommit={(analyticsSiteId) => set({ analyticsSiteId })}
    />
  );
}

function Key({ label }: ControlProps): ReactNode {
  const { analytics } = useApp().services;
  return (
    <SecretField label={label} isSet={useStream(analytics.state$).value?.hasKey ?? false} save={analytics.setKey} />
  );
}

function Sent({ label }: ControlProps): ReactNode {
  const { t, i18n } = useTranslation();
  const state = useStream(useApp().services.analytics.state$);
  const describe = ({ at, url, status, body }: SentEvent): string =>
    `${new Date(at).toLocaleTimeString(i18n.language)}  POST ${url} → ${status ?? t('preferences.privacy.noAnswer')}\n${body}`;
  return (
    <WhenLoaded data={state}>
      {({ isSending, queued, sent }) => (
        <Stack spacing={1}>
          <Typography role="status" variant="body2">
            {isSending ? t('preferences.privacy.sending', { queued }) : t('preferences.privacy.notSending')}
          </Typography>
          <TextBlock
            label={label}
            maxHeight={260}
            text={sent.map(describe).join('\n\n') || t('preferences.privacy.nothingSent')}
          />
        </Stack>
      )}
    </WhenLoaded>
  );
}

export const privacy: Section = {
  id: 'privacy',
  title: 'preferences.privacy.title',
  rows: [
    {
      label: 'preferences.privacy.enabled',
      hint: 'preferences.privacy.enabledHint',
      Control: preferenceToggle('analyticsEnabled'),
    },
    { label: 'preferences.privacy.host', Control: Host },
    { label: 'preferences.privacy.siteId', Control: SiteId },
    { label: 'preferences.privacy.key', isWide: true, Control: Key },
    { label: 'preferences.privacy.sent', isWide: true, Control: Sent },
  ],
};
