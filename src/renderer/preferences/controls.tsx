import Select from '@mui/material/Select';
import Switch from '@mui/material/Switch';
import TextField, { type TextFieldProps } from '@mui/material/TextField';
import { useState, type ComponentType, type ReactNode } from 'react';
import type { PreferenceValues } from '../../contracts/preferences.ts';
import type { WorkspaceSettings } from '../../contracts/workspaces.ts';
import { useApp } from '../app-context.ts';
import { menuItems, type Option } from '../components/form-fields.tsx';
import type { ControlProps, WorkspaceControlProps } from './section.ts';

type KeysOf<Values, Type> = { [Key in keyof Values]: Values[Key] extends Type ? Key : never }[keyof Values];

/** Changes preferences, at once and in every window. */
export function useSetPreference(): (change: Partial<PreferenceValues>) => void {
  const { services, attempt } = useApp();
  return (change) => attempt(services.preferences.set(change));
}

export function Toggle({
  label,
  disabled,
  value,
  onChange,
}: ControlProps & { value: boolean; onChange: (value: boolean) => void }): ReactNode {
  return (
    <Switch
      checked={value}
      disabled={disabled}
      onChange={(_event, checked) => onChange(checked)}
      slotProps={{ input: { role: 'switch', 'aria-label': label } }}
    />
  );
}

export function preferenceToggle(key: KeysOf<PreferenceValues, boolean>): ComponentType<ControlProps> {
  return function PreferenceToggle(props) {
    const set = useSetPreference();
    return <Toggle {...props} value={useApp().preferences[key]} onChange={(value) => set({ [key]: value })} />;
  };
}

export function workspaceToggle(key: KeysOf<WorkspaceSettings, boolean>): ComponentType<WorkspaceControlProps> {
  return function WorkspaceToggle({ workspace, ...props }) {
    const { services, attempt } = useApp();
    return (
      <Toggle
        {...props}
        value={workspace.settings[key]}
        onChange={(value) => attempt(services.workspaces.configure(workspace.id, { [key]: value }))}
      />
    );
  };
}

interface ChoiceProps<T> extends Pick<ControlProps, 'label'> {
  value: T;
  options: Option<T>[];
  onChange: (value: T) => void;
}

export function Choice<T extends string | number>({ label, value, options, onChange }: ChoiceProps<T>): ReactNode {
  return (
    <Select
      displayEmpty
      value={value}
      onChange={(event) => onChange(event.target.value as T)}
      SelectDisplayProps={{ 'aria-label': label }}
      sx={{ width: 200, flex: 'none' }}
    >
      {menuItems(options)}
    </Select>
  );
}

type TextSettingProps = Omit<TextFieldProps, 'value' | 'label'> & {
  label: string;
  value: string;
  onCommit: (value: string) => void;
  /** Gives what is wrong with a value, if anything. A wrong value is not committed. */
  check?: (value: string) => string | undefined;
};

/** A text that takes effect on Enter, or when the field is left. */
export function TextSetting({ label, value, onCommit, check, ...field }: TextSettingProps): ReactNode {
  const [edit, setEdit] = useState<{ over: string; text: string }>();
  const text = edit?.over === value ? edit.text : value;
  const fault = text === value ? undefined : check?.(text.trim());
  const commit = (): void => {
    if (text.trim() !== value && fault === undefined) onCommit(text.trim());
  };
  return (
    <TextField
      spellCheck={false}
      sx={{ width: 260 }}
      {...field}
      value={text}
      error={fault !== undefined}
      helperText={fault}
      slotProps={{ htmlInput: { 'aria-label': label } }}
      onChange={(event) => setEdit({ over: value, text: event.target.value })}
      onBlur={commit}
      onKeyDown={({ key }) => key === 'Enter' && commit()}
    />
  );
}
