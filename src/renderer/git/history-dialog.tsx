import Tab from '@mui/material/Tab';
import Tabs from '@mui/material/Tabs';
import { useCallback, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { EmptyState, WhenLoaded } from '../components/states.tsx';
import { useCall, useDates } from '../hooks.ts';
import { ChangeList } from './change-list.tsx';
import { FolderSettings } from './folder-settings.tsx';
import { Timeline } from './history-parts.tsx';
import { useSyncStatus } from './sync-look.tsx';

const PAGE = 100;
const UNCOMMITTED = '';

function FolderHistory({ workspace, folderId, onOpenNote }: WorkspaceDialogProps & { folderId: string }): ReactNode {
  const { t } = useTranslation();
  const { history } = useApp().services;
  const dates = useDates();
  const [limit, setLimit] = useState(PAGE);
  const [chosen, setChosen] = useState<string>();
  // The limit is not an argument of the call, so that the list stays on screen while it grows.
  const read = useCallback(
    () => Promise.all([history.log(workspace.id, folderId, limit), history.changes(workspace.id, folderId, null)]),
    [history, workspace.id, folderId, limit],
  );
  return (
    <WhenLoaded data={useCall(read)}>
      {([commits, uncommitted]) => {
        const items = [
          ...(uncommitted.changes.length > 0 ? [{ id: UNCOMMITTED, primary: t('git.history.uncommitted') }] : []),
          ...commits.map(({ id, subject, time, author }) => ({
            id,
            primary: subject,
            secondary: `${dates.format(time)} · ${author}`,
          })),
        ];
        const current = chosen ?? items[0]?.id;
        if (current === undefined) return <EmptyState title={t('git.history.empty')} />;
        const onMore = commits.length >= limit ? () => setLimit(limit + PAGE) : undefined;
        return (
          <Timeline
            label={t('git.commands.history')}
            items={items}
            chosen={current}
            onChoose={setChosen}
            onMore={onMore}
          >
            <ChangeList
              key={current}
              workspace={workspace}
              folderId={folderId}
              commit={current || null}
              onRestored={onOpenNote}
            />
          </Timeline>
        );
      }}
    </WhenLoaded>
  );
}

export default function HistoryDialog(props: WorkspaceDialogProps): ReactNode {
  const { workspace, onClose } = props;
  const { t } = useTranslation();
  const loaded = useSyncStatus(workspace.id);
  const [chosen, setChosen] = useState<string>();
  const folders = loaded.value?.folders.filter(({ hasRepository }) => hasRepository) ?? [];
  const folder = folders.find(({ id }) => id === chosen) ?? folders[0];
  return (
    <AppDialog title={t('git.history.title', { name: workspace.name })} width={folder ? 'lg' : 'sm'} onClose={onClose}>
      {folders.length > 1 && (
        <Tabs variant="scrollable" value={folder?.id} onChange={(_event, id: string) => setChosen(id)}>
          {folders.map(({ id, name }) => (
            <Tab key={id} value={id} label={name} />
          ))}
        </Tabs>
      )}
      <WhenLoaded data={loaded}>
        {(status) =>
          folder ? (
            <FolderHistory key={folder.id} {...props} folderId={folder.id} />
          ) : (
            <FolderSettings workspace={workspace} status={status} />
          )
        }
      </WhenLoaded>
    </AppDialog>
  );
}
