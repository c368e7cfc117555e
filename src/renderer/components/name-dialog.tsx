import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useAction } from '../hooks.ts';
import { AppDialog } from './app-dialog.tsx';
import { TextInput } from './form-fields.tsx';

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
      <TextInput
        autoFocus
        label={t('workspaces.name')}
        value={text}
        onFocus={(event) => event.target.select()}
        onChange={setText}
        slotProps={{ htmlInput: { maxLength: 200 } }}
      />
    </AppDialog>
  );
}
