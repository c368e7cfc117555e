import Button from '@mui/material/Button';
import FormHelperText from '@mui/material/FormHelperText';
import Stack from '@mui/material/Stack';
import { useId, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { TextInput } from './form-fields.tsx';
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
  const hintId = useId();
  const take = (path: string | null): void => {
    setPicking(null);
    if (path !== null) onChange(path);
  };
  const browse = (extensions: string[]): void =>
    info.host === 'desktop' ? attempt(services.folders.pick(extensions).then(take)) : setPicking(extensions);
  const button = (text: string, extensions: string[]): ReactNode => (
    <Button variant="outlined" onClick={() => browse(extensions)}>
      {text}
    </Button>
  );
  return (
    <div>
      <Stack direction="row" spacing={1}>
        <TextInput
          fullWidth
          autoFocus={autoFocus}
          spellCheck={false}
          label={label}
          slotProps={{ htmlInput: { 'aria-describedby': hint && hintId } }}
          value={value}
          onChange={onChange}
        />
        {orFile && button(t('workspaces.picker.file'), orFile)}
        {button(orFile ? t('workspaces.picker.folder') : t('workspaces.browse'), [])}
      </Stack>
      {hint && (
        <FormHelperText id={hintId} variant="outlined">
          {hint}
        </FormHelperText>
      )}
      {picking && <PathPicker start={value} extensions={picking} onDone={take} />}
    </div>
  );
}
