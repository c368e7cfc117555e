// The parts that the agent's preferences are made of.
import DeleteIcon from '@mui/icons-material/DeleteOutlined';
import Button from '@mui/material/Button';
import IconButton from '@mui/material/IconButton';
import Stack from '@mui/material/Stack';
import TextField from '@mui/material/TextField';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { AgentSettings, AgentSettingsState } from '../../../contracts/agent-settings.ts';
import { useApp } from '../../app-context.ts';
import { AppDialog } from '../../components/app-dialog.tsx';
import { menuItems, TextInput, type Option } from '../../components/form-fields.tsx';
import { ErrorAlert } from '../../components/states.tsx';
import { useAction, useCall, useStream } from '../../hooks.ts';

export function WithSettings({ children }: { children: (settings: AgentSettingsState) => ReactNode }): ReactNode {
  const { value, error } = useStream(useApp().services.agentSettings.state$);
  return value ? children(value) : <ErrorAlert error={error} />;
}

export function useSetAgentSetting(): (change: Partial<AgentSettings>) => void {
  const { services, attempt } = useApp();
  return (change) => attempt(services.agentSettings.set(change));
}

export const FieldRow = ({ children }: { children: ReactNode }): ReactNode => (
  <Stack
    direction="row"
    sx={{ flexWrap: 'wrap', columnGap: 1, rowGap: 1.5, '& > *': { flex: '1 1 128px', minWidth: 0 } }}
  >
    {children}
  </Stack>
);

interface NumberFieldProps {
  label: string;
  value: number | null;
  range: readonly [number, number];
  /** Called with each value that is in range. */
  onChange: (value: number) => void;
  /** Lets the field be left empty. */
  onClear?: () => void;
  isFraction?: boolean;
}

export function NumberField({
  label,
  value,
  range: [least, most],
  onChange,
  onClear,
  isFraction,
}: NumberFieldProps): ReactNode {
  const { t } = useTranslation();
  const [typed, setTyped] = useState<string>();
  const read = (text: string): number | undefined => {
    const number = Number(text.replace(',', isFraction ? '.' : ','));
    return number >= least && number <= most && (isFraction || Number.isInteger(number)) ? number : undefined;
  };
  const isWrong = typed !== undefined && read(typed) === undefined && !(onClear && typed === '');
  return (
    <TextField
      label={label}
      value={typed ?? value ?? ''}
      placeholder={onClear && '∞'}
      error={isWrong}
      helperText={isWrong && t('agent.range', { least, most })}
      slotProps={{ htmlInput: { inputMode: 'decimal' }, inputLabel: { shrink: true } }}
      onBlur={() => setTyped(undefined)}
      onChange={({ target: { value: text } }) => {
        setTyped(text);
        const number = read(text);
        if (number !== undefined) onChange(number);
        else if (text === '') onClear?.();
      }}
    />
  );
}

interface MenuFieldProps<T> {
  label: string;
  value: T;
  options: Option<T>[];
  onChange: (value: T) => void;
}

export function MenuField<T extends string>({ label, value, options, onChange }: MenuFieldProps<T>): ReactNode {
  return (
    <TextField
      select
      label={label}
      value={options.some(([option]) => option === value) ? value : ''}
      slotProps={{ select: { displayEmpty: true }, inputLabel: { shrink: true } }}
      onChange={(event) => onChange(event.target.value as T)}
    >
      {menuItems(options)}
    </TextField>
  );
}

interface SecretInputProps {
  label: string;
  isStored: boolean;
  /** Null leaves what is stored, and the empty string forgets it. */
  value: string | null;
  onChange: (value: string | null) => void;
  /** Makes it a field of several lines, with this example. */
  example?: string;
}

/** A secret inside a form, which is tried out and saved with the rest of it. */
export function SecretInput({ label, isStored, value, onChange, example }: SecretInputProps): ReactNode {
  const { t } = useTranslation();
  const isEncrypted = useCall(useApp().services.preferences.areSecretsEncrypted).value;
  const isKept = isStored && value === null;
  return (
    <Stack direction="row" sx={{ gap: 1, alignItems: 'start' }}>
      <TextInput
        fullWidth
        {...(example ? { multiline: true } : { type: 'password' })}
        autoComplete="off"
        spellCheck={false}
        label={label}
        value={value ?? ''}
        placeholder={isKept ? t('preferences.secret.stored') : example}
        helperText={isEncrypted ? t('preferences.secret.encrypted') : t('preferences.secret.plain')}
        slotProps={{ inputLabel: { shrink: true } }}
        onChange={(typed) => onChange(typed || null)}
      />
      {isKept && <Button onClick={() => onChange('')}>{t('preferences.secret.forget')}</Button>}
    </Stack>
  );
}

interface ItemRowProps {
  name: string;
  detail: string;
  onEdit: () => void;
  editLabel?: string;
  remove?: () => Promise<void>;
  children?: ReactNode;
}

/** One entry of a list of settings. Removing it asks first. */
export function ItemRow({ name, detail, onEdit, editLabel, remove, children }: ItemRowProps): ReactNode {
  const { t } = useTranslation();
  const [isAsking, setIsAsking] = useState(false);
  const action = useAction();
  const verb = editLabel ?? t('agent.edit');
  return (
    <Stack direction="row" sx={{ alignItems: 'center', gap: 0.5 }}>
      <Stack sx={{ flex: 1, minWidth: 0 }}>
        <Typography variant="body2" noWrap sx={{ fontWeight: 500 }}>
          {name}
        </Typography>
        <Typography variant="caption" noWrap color="textSecondary">
          {detail}
        </Typography>
      </Stack>
      {children}
      <Button size="small" aria-label={`${verb} ${name}`} onClick={onEdit}>
        {verb}
      </Button>
      {remove && (
        <IconButton aria-label={`${t('agent.remove')} ${name}`} onClick={() => setIsAsking(true)}>
          <DeleteIcon fontSize="small" />
        </IconButton>
      )}
      {remove && isAsking && (
        <AppDialog
          title={t('agent.removeTitle', { name })}
          width="xs"
          onClose={() => setIsAsking(false)}
          action={action}
          submit={{ label: t('agent.remove'), onSubmit: () => action.run(remove), isDangerous: true }}
        >
          <Typography sx={{ overflowWrap: 'anywhere' }}>{detail}</Typography>
        </AppDialog>
      )}
    </Stack>
  );
}

export const AddButton = ({ label, onClick }: { label: string; onClick: () => void }): ReactNode => (
  <Button variant="outlined" sx={{ alignSelf: 'start' }} onClick={onClick}>
    {label}
  </Button>
);
