import TextField from '@mui/material/TextField';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../hooks.ts';
import { AppDialog } from './app-dialog.tsx';

interface NameDialogProps {
  name: string;
  rename: (name: string) => Promise<void>;
  onClose: () => void;
}

export function NameDialog({ name, rename, onClose }: NameDialogProps): ReactNode {
  const { t } = useTranslation();
  const [text, setText] = useState(name);
  const action = useAction();
  const onSubmit = (): void => action.run(() => rename(text).then(onClose));
  return (
    <AppDialog
      title={t('app.rail.renameTitle', { name })}
      width="xs"
      onClose={onClose}
      action={action}
      submit={{ label: t('app.save'), onSubmit, disabled: text.trim() === '' }}
    >
      <TextField
        autoFocus
        label={t('workspaces.name')}
        value={text}
        onFocus={(event) => event.target.select()}
        onChange={(event) => setText(event.target.value)}
        slotProps={{ htmlInput: { maxLength: 200 } }}
      />
    </AppDialog>
  );
}
