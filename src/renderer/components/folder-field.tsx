import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import TextField from '@mui/material/TextField';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { PathPicker } from './path-picker.tsx';

interface FolderFieldProps {
  label: string;
  hint?: string;
  value: string;
  onChange: (path: string) => void;
  autoFocus?: boolean;
  /** A file with one of these extensions will do as well. */
  orFile?: string[];
}

/** A path that can be typed or picked. */
export function FolderField({ label, hint, value, onChange, autoFocus, orFile }: FolderFieldProps): ReactNode {
  const { t } = useTranslation();
  const { services, info, attempt } = useApp();
  const [picking, setPicking] = useState<string[] | null>(null);
  const take = (path: string | null): void => {
    setPicking(null);
    if (path !== null) onChange(path);
  };
  const browse = (extensions: string[]): void =>
    info.host === 'desktop' ? attempt(services.folders.pick(extensions).then(take)) : setPicking(extensions);
  const button = (text: string, extensions: string[]): ReactNode => (
    <Button variant="outlined" onClick={() => browse(extensions)} sx={{ height: 37 }}>
      {text}
    </Button>
  );
  return (
    <Stack direction="row" spacing={1} sx={{ alignItems: 'flex-start' }}>
      <TextField
        fullWidth
        autoFocus={autoFocus}
        spellCheck={false}
        label={label}
        helperText={hint}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
      {orFile && button(t('workspaces.picker.file'), orFile)}
      {button(orFile ? t('workspaces.picker.folder') : t('workspaces.browse'), [])}
      {picking && <PathPicker start={value} extensions={picking} onDone={take} />}
    </Stack>
  );
}
