import Button from '@mui/material/Button';
import List from '@mui/material/List';
import ListItem from '@mui/material/ListItem';
import ListItemText from '@mui/material/ListItemText';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { TrashedNote } from '../../contracts/notes.ts';
import { TRASH_DAYS } from '../../domain/limits.ts';
import { matchesWords } from '../../domain/matches-words.ts';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { TextInput } from '../components/form-fields.tsx';
import { EmptyState, WhenLoaded } from '../components/states.tsx';
import { useAction, useCall, useDates } from '../hooks.ts';

const MOST_SHOWN = 200;

export default function TrashDialog({ workspace, onClose, onOpenNote }: WorkspaceDialogProps): ReactNode {
  const { t } = useTranslation();
  const { wikis } = useApp().services;
  const trash = useCall(wikis.trash, workspace.id);
  const action = useAction();
  const [query, setQuery] = useState('');
  const dates = useDates();
  const hint = t('health.trash.kept', { days: TRASH_DAYS });

  const renderList = (notes: TrashedNote[]): ReactNode => {
    if (notes.length === 0) return <EmptyState title={t('health.trash.empty')} text={hint} />;
    const matching = notes.filter(({ title, excerpt }) => matchesWords(query, title, excerpt));
    return (
      <>
        <TextInput
          autoFocus
          type="search"
          label={t('app.search')}
          helperText={hint}
          value={query}
          onChange={setQuery}
        />
        {matching.length === 0 && <Typography color="textSecondary">{t('app.nothingFound')}</Typography>}
        <List disablePadding>
          {matching.slice(0, MOST_SHOWN).map(({ id, title, deletedAt, reason, excerpt }) => (
            <ListItem key={id} divider disableGutters sx={{ gap: 2 }}>
              <ListItemText
                primary={title}
                secondary={[t(`health.trash.${reason}`, { when: dates.format(deletedAt) }), excerpt]
                  .filter(Boolean)
                  .join(' · ')}
                slotProps={{ primary: { noWrap: true }, secondary: { noWrap: true } }}
              />
              <Button
                variant="outlined"
                size="small"
                disabled={action.isBusy}
                aria-label={t('health.trash.restoreNote', { title })}
                onClick={() => action.run(() => wikis.restore(workspace.id, id).then(onOpenNote))}
              >
                {t('health.trash.restore')}
              </Button>
            </ListItem>
          ))}
        </List>
        {matching.length > MOST_SHOWN && <Typography color="textSecondary">{t('health.trash.more')}</Typography>}
      </>
    );
  };
  return (
    <AppDialog title={t('health.trash.title')} onClose={onClose} action={action}>
      <WhenLoaded data={trash}>{renderList}</WhenLoaded>
    </AppDialog>
  );
}
