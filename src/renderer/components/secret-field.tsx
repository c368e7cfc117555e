import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { useAction, useCall } from '../hooks.ts';
import { TextInput } from './form-fields.tsx';
import { ErrorAlert } from './states.tsx';

interface SecretFieldProps {
  label: string;
  isSet: boolean;
  /** Null forgets the secret. */
  save: (secret: string | null) => Promise<void>;
}

/** Takes a key or a token, which can then be replaced or forgotten but never read. It says how the secret is kept. */
export function SecretField({ label, isSet, save }: SecretFieldProps): ReactNode {
  const { t } = useTranslation();
  const isEncrypted = useCall(useApp().services.preferences.areSecretsEncrypted).value;
  const [text, setText] = useState('');
  const action = useAction();
  const store = (): void => action.run(() => save(text).then(() => setText('')));
  return (
    <Stack spacing={0.75}>
      <Stack direction="row" spacing={1}>
        <TextInput
          fullWidth
          type="password"
          autoComplete="off"
          value={text}
          placeholder={isSet ? t('preferences.secret.stored') : undefined}
          slotProps={{ htmlInput: { 'aria-label': label } }}
          onChange={setText}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            event.preventDefault();
            if (text.trim() !== '') store();
          }}
        />
        <Button variant="outlined" disabled={text.trim() === ''} onClick={store}>
          {t('app.save')}
        </Button>
        {isSet && <Button onClick={() => action.run(() => save(null))}>{t('preferences.secret.forget')}</Button>}
      </Stack>
      <Typography variant="caption" color="textSecondary">
        {isEncrypted !== undefined && (isEncrypted ? t('preferences.secret.encrypted') : t('preferences.secret.plain'))}
      </Typography>
      <ErrorAlert error={action.error} />
    </Stack>
  );
}
