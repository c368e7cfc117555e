import Button from '@mui/material/Button';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { NoteVersion } from '../../contracts/git-thread.ts';
import { sameFields } from '../../domain/fields.ts';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { TextInput } from '../components/form-fields.tsx';
import { NoteComparison } from '../components/note-comparison.tsx';
import { EmptyState, ErrorAlert, WhenLoaded } from '../components/states.tsx';
import { useAction, useCall, useDates } from '../hooks.ts';
import { FolderSettings } from './folder-settings.tsx';
import { both, Timeline, useVersion } from './history-parts.tsx';
import { useSyncStatus } from './sync-look.tsx';

type NoteProps = WorkspaceDialogProps & { title: string };

function Version({
  workspace,
  title,
  onOpenNote,
  folderId,
  version,
}: NoteProps & { folderId: string; version: NoteVersion }): ReactNode {
  const { t } = useTranslation();
  const { history, wikis } = useApp().services;
  const action = useAction();
  const notes = both(useVersion(workspace.id, folderId, version.ref), useCall(wikis.note, workspace.id, title));
  const restore = (): Promise<void> =>
    history.restore(workspace.id, folderId, version.ref, title).then(() => onOpenNote(title));
  return (
    <WhenLoaded data={notes}>
      {([old, current]) => (
        <>
          <NoteComparison left={old} right={current} leftLabel={t('git.note.then')} rightLabel={t('git.note.now')} />
          <Button
            variant="contained"
            sx={{ alignSelf: 'flex-start' }}
            disabled={workspace.settings.readOnly || sameFields(old, current)}
            loading={action.isBusy}
            onClick={() => action.run(restore)}
          >
            {t('git.note.restore')}
          </Button>
          <ErrorAlert error={action.error} />
        </>
      )}
    </WhenLoaded>
  );
}

function Versions(props: NoteProps): ReactNode {
  const { workspace, title } = props;
  const { t } = useTranslation();
  const dates = useDates();
  const found = useCall(useApp().services.history.versions, workspace.id, title);
  const [chosen, setChosen] = useState<string>();
  return (
    <WhenLoaded data={found}>
      {({ folderId, versions }) => {
        const version = versions.find(({ commit }) => commit.id === chosen) ?? versions[0];
        if (!version) return <EmptyState title={t('git.note.none')} text={t('git.note.noneText')} />;
        const items = versions.map(({ commit, ref }) => ({
          id: commit.id,
          primary: dates.format(commit.time),
          secondary: `${commit.author} · ${ref.title === title ? commit.subject : t('git.note.titled', { title: ref.title })}`,
        }));
        return (
          <Timeline label={t('git.note.versions')} items={items} chosen={version.commit.id} onChoose={setChosen}>
            <Version key={version.commit.id} {...props} folderId={folderId} version={version} />
          </Timeline>
        );
      }}
    </WhenLoaded>
  );
}

/** From a note's own menu it knows the note. From the app's menus it asks which. */
export default function NoteHistoryDialog(props: WorkspaceDialogProps): ReactNode {
  const { workspace, argument, onClose } = props;
  const { t } = useTranslation();
  const loaded = useSyncStatus(workspace.id);
  const [typed, setTyped] = useState('');
  const [asked, setAsked] = useState<string>();
  const title = argument || asked;
  if (title === undefined) {
    const submit = { label: t('app.open'), disabled: typed.trim() === '', onSubmit: () => setAsked(typed.trim()) };
    return (
      <AppDialog title={t('git.commands.noteHistory')} width="xs" submit={submit} onClose={onClose}>
        <TextInput autoFocus label={t('git.note.which')} value={typed} onChange={setTyped} />
      </AppDialog>
    );
  }
  const hasHistory = loaded.value?.folders.some(({ hasRepository }) => hasRepository);
  return (
    <AppDialog title={t('git.history.title', { name: title })} width={hasHistory ? 'lg' : 'sm'} onClose={onClose}>
      <WhenLoaded data={loaded}>
        {(status) =>
          hasHistory ? <Versions {...props} title={title} /> : <FolderSettings workspace={workspace} status={status} />
        }
      </WhenLoaded>
    </AppDialog>
  );
}
