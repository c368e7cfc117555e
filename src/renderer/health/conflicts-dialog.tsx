import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Tab from '@mui/material/Tab';
import Tabs from '@mui/material/Tabs';
import Typography from '@mui/material/Typography';
import { useCallback, useMemo, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Conflict, Settlement } from '../../contracts/notes.ts';
import { fromConflictCopy } from '../../domain/conflict-copy.ts';
import { isBinaryNote, type Fields } from '../../domain/fields.ts';
import { alignTexts } from '../../domain/side-by-side.ts';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { TextInput } from '../components/form-fields.tsx';
import { NoteComparison } from '../components/note-comparison.tsx';
import { EmptyState, ErrorAlert, WhenLoaded } from '../components/states.tsx';
import { useAction, useCall } from '../hooks.ts';
import { MONOSPACE } from '../theme.ts';

/** Every line of both texts, as a start for editing. */
const bothTexts = (mine: string, theirs: string): string =>
  alignTexts(mine, theirs)
    .flatMap(({ isSame, left, right }) => (isSame ? left : [...left, ...right]))
    .join('\n');

interface ChoiceProps {
  mine: Fields | null;
  copy: Fields;
  isBusy: boolean;
  settle: (choice: Settlement['choice']) => void;
}

function Choice({ mine, copy, isBusy, settle }: ChoiceProps): ReactNode {
  const { t } = useTranslation();
  const [text, setText] = useState<string>();
  const theirs = useMemo(() => fromConflictCopy(copy), [copy]);
  const button = (label: string, onClick: () => void, variant: 'outlined' | 'contained' = 'outlined'): ReactNode => (
    <Button variant={variant} disabled={isBusy} onClick={onClick}>
      {label}
    </Button>
  );
  return (
    <>
      <NoteComparison
        left={mine}
        right={theirs}
        leftLabel={t('health.conflicts.mine')}
        rightLabel={t('health.conflicts.theirs')}
      />
      {text !== undefined && (
        <TextInput
          autoFocus
          multiline
          minRows={4}
          maxRows={14}
          label={t('health.conflicts.result')}
          value={text}
          onChange={setText}
          slotProps={{ htmlInput: { style: { fontFamily: MONOSPACE, fontSize: 13 } } }}
        />
      )}
      <Stack direction="row" sx={{ gap: 1, flexWrap: 'wrap' }}>
        {button(t('health.conflicts.keepMine'), () => settle({ keep: 'mine' }))}
        {button(t('health.conflicts.keepTheirs'), () => settle({ keep: 'theirs' }))}
        {text !== undefined
          ? button(t('health.conflicts.keepEdited'), () => settle({ keep: 'edited', text }), 'contained')
          : !isBinaryNote(copy) &&
            button(t('health.conflicts.edit'), () => setText(bothTexts(mine?.text ?? '', copy.text ?? '')))}
      </Stack>
    </>
  );
}

function OneConflict({ workspaceId, title, copy: copyTitle }: Conflict & { workspaceId: string }): ReactNode {
  const { t } = useTranslation();
  const { wikis } = useApp().services;
  const readBoth = useCallback(
    () => Promise.all([wikis.note(workspaceId, title), wikis.note(workspaceId, copyTitle)]),
    [wikis, workspaceId, title, copyTitle],
  );
  const notes = useCall(readBoth);
  const action = useAction();
  return (
    <>
      <Typography color="textSecondary">{t('health.conflicts.text', { title })}</Typography>
      <WhenLoaded data={notes}>
        {([mine, copy]) =>
          copy && (
            <Choice
              mine={mine}
              copy={copy}
              isBusy={action.isBusy}
              settle={(choice) =>
                action.run(() =>
                  wikis.settle(workspaceId, { mine, copy, choice }).catch((error: unknown) => {
                    notes.reload();
                    throw error;
                  }),
                )
              }
            />
          )
        }
      </WhenLoaded>
      <ErrorAlert error={action.error} />
    </>
  );
}

export default function ConflictsDialog({ workspace, status, onClose }: WorkspaceDialogProps): ReactNode {
  const { t } = useTranslation();
  const conflicts = status?.health.conflicts ?? [];
  const [chosen, setChosen] = useState<string>();
  const current = conflicts.find(({ copy }) => copy === chosen) ?? conflicts[0];
  return (
    <AppDialog title={t('health.conflicts.title')} width={current ? 'lg' : 'xs'} onClose={onClose}>
      {conflicts.length > 1 && (
        <Tabs variant="scrollable" value={current?.copy} onChange={(_event, copy: string) => setChosen(copy)}>
          {conflicts.map(({ title, copy }) => (
            <Tab key={copy} value={copy} label={title} />
          ))}
        </Tabs>
      )}
      {current ? (
        <OneConflict key={current.copy} workspaceId={workspace.id} {...current} />
      ) : (
        <EmptyState title={t('health.conflicts.none')} />
      )}
    </AppDialog>
  );
}
