import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import TextField from '@mui/material/TextField';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { Toggle, useSetPreference } from './controls.tsx';
import type { ControlProps, Section } from './section.ts';

const HOUR_MS = 60 * 60 * 1000;
const PAUSE_HOURS = [1, 4, 24];
const BUTTONS = { gap: 1, alignItems: 'center', flexWrap: 'wrap' } as const;

/** A browser shows notifications only once the user has allowed them. */
function Enabled(props: ControlProps): ReactNode {
  const { t } = useTranslation();
  const { info, preferences } = useApp();
  const set = useSetPreference();
  const [permission, setPermission] = useState(Notification.permission);
  const value = preferences.notificationsEnabled;
  return (
    <Stack direction="row" sx={BUTTONS}>
      {value && info.host === 'browser' && permission !== 'granted' && (
        <Button
          size="small"
          variant="outlined"
          disabled={permission === 'denied'}
          onClick={() => void Notification.requestPermission().then(setPermission)}
        >
          {permission === 'denied' ? t('preferences.notifications.blocked') : t('preferences.notifications.allow')}
        </Button>
      )}
      <Toggle {...props} value={value} onChange={(notificationsEnabled) => set({ notificationsEnabled })} />
    </Stack>
  );
}

function Pause(): ReactNode {
  const { t, i18n } = useTranslation();
  const until = useApp().preferences.notificationsPausedUntil;
  const set = useSetPreference();
  const [openedAt] = useState(Date.now);
  if (until !== null && until > openedAt) {
    const time = new Intl.DateTimeFormat(i18n.language, { weekday: 'long', hour: 'numeric', minute: 'numeric' }).format(
      until,
    );
    return (
      <Stack direction="row" sx={BUTTONS}>
        <Typography role="status">{t('preferences.notifications.pausedUntil', { time })}</Typography>
        <Button size="small" variant="outlined" onClick={() => set({ notificationsPausedUntil: null })}>
          {t('preferences.notifications.resume')}
        </Button>
      </Stack>
    );
  }
  const hours = new Intl.NumberFormat(i18n.language, { style: 'unit', unit: 'hour', unitDisplay: 'long' });
  return (
    <Stack direction="row" sx={BUTTONS}>
      {PAUSE_HOURS.map((count) => (
        <Button
          key={count}
          size="small"
          variant="outlined"
          onClick={() => set({ notificationsPausedUntil: Date.now() + count * HOUR_MS })}
        >
          {hours.format(count)}
        </Button>
      ))}
    </Stack>
  );
}

function QuietHours(props: ControlProps): ReactNode {
  const { t } = useTranslation();
  const { quietHours } = useApp().preferences;
  const set = useSetPreference();
  return (
    <Stack direction="row" sx={BUTTONS}>
      {quietHours.enabled &&
        (['from', 'to'] as const).map((end) => (
          <TextField
            key={end}
            type="time"
            label={t(`preferences.notifications.hours.${end}`)}
            defaultValue={quietHours[end]}
            onChange={({ target: { value } }) => value !== '' && set({ quietHours: { ...quietHours, [end]: value } })}
            slotProps={{ inputLabel: { shrink: true } }}
          />
        ))}
      <Toggle
        {...props}
        value={quietHours.enabled}
        onChange={(enabled) => set({ quietHours: { ...quietHours, enabled } })}
      />
    </Stack>
  );
}

export const notifications: Section = {
  id: 'notifications',
  title: 'preferences.notifications.title',
  rows: [
    { label: 'preferences.notifications.enabled', hint: 'preferences.notifications.enabledHint', Control: Enabled },
    { label: 'preferences.notifications.pause', Control: Pause },
    { label: 'preferences.notifications.quiet', hint: 'preferences.notifications.quietHint', Control: QuietHours },
  ],
};
