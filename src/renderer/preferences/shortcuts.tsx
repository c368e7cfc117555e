import Undo from '@mui/icons-material/Undo';
import Button from '@mui/material/Button';
import IconButton from '@mui/material/IconButton';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { COMMAND_IDS, commandFor, commandInfo, shortcutFor, labelOf, type CommandId } from '../../domain/commands.ts';
import { displayShortcut, shortcutOf } from '../../domain/shortcuts.ts';
import { IS_MAC } from '../../page-link/shortcut-keys.ts';
import { useApp } from '../app-context.ts';
import { useSetPreference } from './controls.tsx';
import type { ControlProps, Section } from './section.ts';

/** Select all, copy and the like, which no command may take. */
const EDITING = /^CommandOrControl\+(Shift\+)?[ACVXYZ]$/;

function Recorder({ command, label }: { command: CommandId; label: string }): ReactNode {
  const { t } = useTranslation();
  const { shortcuts } = useApp().preferences;
  const set = useSetPreference();
  const [isRecording, setIsRecording] = useState(false);
  const [fault, setFault] = useState<string>();
  const { [command]: own, ...others } = shortcuts;
  const current = displayShortcut(shortcutFor(command, shortcuts) ?? '', IS_MAC) || t('preferences.shortcuts.none');
  const stop = (): void => {
    setIsRecording(false);
    setFault(undefined);
  };

  const record = (event: KeyboardEvent): void => {
    if (!isRecording || event.key === 'Tab') return;
    event.preventDefault();
    if (event.key === 'Escape') return stop();
    const shortcut = ['Backspace', 'Delete'].includes(event.key) ? '' : shortcutOf(event, IS_MAC);
    if (shortcut === null) return;
    const holder = commandFor(shortcut, shortcuts);
    if (EDITING.test(shortcut)) return setFault(t('preferences.shortcuts.editing'));
    if (holder && holder !== command) return setFault(t('preferences.shortcuts.taken', { name: t(labelOf(holder)) }));
    set({ shortcuts: { ...others, [command]: shortcut } });
    stop();
  };
  return (
    <Stack sx={{ alignItems: 'flex-end' }}>
      <Stack direction="row" spacing={0.5}>
        {own !== undefined && (
          <IconButton
            aria-label={t('preferences.shortcuts.reset', { name: label })}
            onClick={() => set({ shortcuts: others })}
          >
            <Undo fontSize="small" />
          </IconButton>
        )}
        <Button
          size="small"
          variant={isRecording ? 'contained' : 'outlined'}
          aria-label={`${label}: ${isRecording ? t('preferences.shortcuts.press') : current}`}
          onClick={() => setIsRecording(true)}
          onBlur={stop}
          onKeyDown={record}
          sx={{ minWidth: 160 }}
        >
          {isRecording ? t('preferences.shortcuts.press') : current}
        </Button>
      </Stack>
      {isRecording && (
        <Typography role="status" variant="caption" sx={{ color: fault ? 'error.main' : 'text.secondary' }}>
          {fault ?? t('preferences.shortcuts.keys')}
        </Typography>
      )}
    </Stack>
  );
}

export const shortcuts: Section = {
  id: 'shortcuts',
  title: 'preferences.shortcuts.title',
  rows: COMMAND_IDS.map((command) => ({
    label: labelOf(command),
    hint: commandInfo(command).global && 'preferences.shortcuts.global',
    Control: ({ label }: ControlProps) => <Recorder command={command} label={label} />,
  })),
};
