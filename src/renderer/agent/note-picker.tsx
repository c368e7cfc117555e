import Autocomplete from '@mui/material/Autocomplete';
import TextField from '@mui/material/TextField';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { AppDialog } from '../components/app-dialog.tsx';
import { ErrorAlert } from '../components/states.tsx';
import { useCall } from '../hooks.ts';

interface NotePickerProps {
  workspaceId: string;
  onPick: (title: string) => void;
  onClose: () => void;
}

export function NotePicker({ workspaceId, onPick, onClose }: NotePickerProps): ReactNode {
  const { t } = useTranslation();
  const [words, setWords] = useState('');
  const titles = useCall(useApp().services.conversations.findNotes, workspaceId, words.slice(0, 1000));
  return (
    <AppDialog title={t('agent.composer.attachNote')} width="xs" onClose={onClose}>
      <Autocomplete
        openOnFocus
        autoHighlight
        options={titles.value ?? []}
        filterOptions={(options) => options}
        loading={!titles.value && !titles.error}
        loadingText={t('app.loading')}
        noOptionsText={t('app.nothingFound')}
        forcePopupIcon={false}
        onInputChange={(_event, text) => setWords(text)}
        onChange={(_event, title) => {
          if (title !== null) onPick(title);
          onClose();
        }}
        renderInput={(field) => <TextField {...field} autoFocus label={t('app.search')} />}
      />
      <ErrorAlert error={titles.error} />
    </AppDialog>
  );
}
