import InputBase from '@mui/material/InputBase';
import Select from '@mui/material/Select';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Choices } from '../../contracts/agent-messages.ts';
import type { AgentSettings } from '../../contracts/agent-settings.ts';
import { menuItems, type Option } from '../components/form-fields.tsx';
import { definitionsOf, modelKey, modelOf, modelOptions } from './names.ts';

interface QuietChoiceProps {
  label: string;
  value: string;
  options: Option[];
  onChange: (value: string) => void;
}

/** A menu that reads as a word until it is wanted. It shows its label while its value is not among the options. */
export function QuietChoice({ label, value, options, onChange }: QuietChoiceProps): ReactNode {
  const chosen = options.find(([option]) => option === value);
  return (
    <Select
      displayEmpty
      variant="standard"
      input={<InputBase />}
      value={chosen ? value : ''}
      renderValue={() => chosen?.[1] ?? label}
      onChange={(event) => onChange(event.target.value)}
      SelectDisplayProps={{ 'aria-label': label }}
      sx={{
        fontSize: 13,
        color: 'text.secondary',
        minWidth: 0,
        borderRadius: 1,
        '.MuiSelect-select': { py: 0.5, pl: 0.75 },
        '&.Mui-focused': { bgcolor: 'action.selected' },
      }}
    >
      {menuItems(options)}
    </Select>
  );
}

interface AgentChoicesProps {
  settings: AgentSettings;
  choices: Choices;
  onChange: (change: Partial<Choices>) => void;
}

export function AgentChoices({ settings, choices, onChange }: AgentChoicesProps): ReactNode {
  const { t } = useTranslation();
  const definitions = definitionsOf(settings, t);
  const definition = definitions.find(({ id }) => id === choices.definitionId);
  return (
    <>
      <QuietChoice
        label={t('agent.composer.agent')}
        value={choices.definitionId}
        options={definitions.map(({ id, name }) => [id, name])}
        onChange={(definitionId) => onChange({ definitionId })}
      />
      <QuietChoice
        label={t('agent.models.model')}
        value={modelKey(choices.model ?? definition?.model ?? settings.defaultModel)}
        options={modelOptions(settings)}
        onChange={(key) => onChange({ model: modelOf(key) })}
      />
    </>
  );
}
