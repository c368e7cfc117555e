// MUI's fields, made to hand over the new value and not the event.
import Checkbox from '@mui/material/Checkbox';
import FormControlLabel from '@mui/material/FormControlLabel';
import MenuItem from '@mui/material/MenuItem';
import type { SxProps } from '@mui/material/styles';
import TextField, { type TextFieldProps } from '@mui/material/TextField';
import type { ReactNode } from 'react';

type TextInputProps = Omit<TextFieldProps, 'onChange'> & { onChange: (text: string) => void };

export function TextInput({ onChange, ...field }: TextInputProps): ReactNode {
  return <TextField {...field} onChange={(event) => onChange(event.target.value)} />;
}

interface CheckFieldProps {
  label: string;
  isOn: boolean;
  onChange: (isOn: boolean) => void;
  sx?: SxProps;
}

export function CheckField({ label, isOn, onChange, sx }: CheckFieldProps): ReactNode {
  const control = <Checkbox checked={isOn} onChange={(_event, checked) => onChange(checked)} />;
  return <FormControlLabel label={label} control={control} sx={sx} />;
}

export type Option<T = string> = readonly [value: T, label: string];

/** Not a component, because a select reads the values of its direct children. */
export const menuItems = (options: Option<string | number>[]): ReactNode =>
  options.map(([value, label]) => (
    <MenuItem key={value} value={value}>
      {label}
    </MenuItem>
  ));
