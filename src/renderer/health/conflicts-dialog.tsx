import Tab from '@mui/material/Tab';
import Tabs from '@mui/material/Tabs';
import Typography from '@mui/material/Typography';
import { useCallback, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Choice } from '../../domain/conflict-places.ts';
import { recordOf } from '../../domain/conflict-record.ts';
import type { Fields } from '../../domain/fields.ts';
import { useApp } from '../app-context.ts';
import { AppDialog, type WorkspaceDialogProps } from '../components/app-dialog.tsx';
import { EmptyState, ErrorAlert, WhenLoaded } from '../components/states.tsx';
import { useAction, useCall } from '../hooks.ts';
import { ConflictChoice } from './conflict-choice.tsx';
import { useConflicts, type ListedConflict } from './use-conflicts.ts';

interface Opened {
  mine: Fields | null;
  copy: Fields | null;
  settle: (choice: Choice) => Promise<void>;
}

interface OneProps extends ListedConflict {
  workspaceId: string;
  deviceIds: string[];
}

function OneConflict({ workspaceId, title, copy: copyName, folderId, deviceIds }: OneProps): ReactNode {
  const { t } = useTranslation();
  const { wikis, history } = useApp().services;
  const open = useCallback(async (): Promise<Opened> => {
    if (folderId !== undefined) {
      const { stamp, ...sides } = await history.fileSides(workspaceId, folderId, copyName);
      return { ...sides, settle: (choice) => history.settleFile(workspaceId, folderId, copyName, stamp, choice) };
    }
    const [mine, copy] = await Promise.all([wikis.note(workspaceId, title), wikis.note(workspaceId, copyName)]);
    return {
      mine,
      copy,
      settle: async (choice) => void (copy && (await wikis.settle(workspaceId, { mine, copy, choice }))),
    };
  }, [wikis, history, workspaceId, folderId, title, copyName]);
  const opened = useCall(open);
  const action = useAction();
  const other = opened.value?.copy;
  const noteText =
    other && !recordOf(other).places
      ? t('health.conflicts.versionsText', { title })
      : t('health.conflicts.text', { title });
  const explanation = folderId === undefined ? noteText : t('health.conflicts.fileText', { title });
  const reloadOnFailure = (error: unknown): never => {
    opened.reload();
    throw error;
  };
  return (
    <>
      <Typography color="textSecondary">{explanation}</Typography>
      <WhenLoaded data={opened}>
        {({ mine, copy, settle }) =>
          copy && (
            <ConflictChoice
              // Picks are made for the places that were shown, and mean nothing once either side has changed.
              key={JSON.stringify([mine, copy])}
              mine={mine}
              copy={copy}
              deviceIds={deviceIds}
              isBusy={action.isBusy}
              settle={(choice) => action.run(() => settle(choice).catch(reloadOnFailure))}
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
  const { conflicts, deviceIds } = useConflicts(workspace.id, status);
  // Git may have been used outside the app since it last looked.
  useCall(useApp().services.sync.refresh, workspace.id);
  const [chosen, setChosen] = useState<string>();
  const keyOf = ({ folderId = '', copy }: ListedConflict): string => `${folderId} ${copy}`;
  const labelOf = ({ title, copy }: ListedConflict): string =>
    conflicts.filter((other) => other.title === title).length > 1 ? copy : title;
  const current = conflicts.find((conflict) => keyOf(conflict) === chosen) ?? conflicts[0];
  return (
    <AppDialog title={t('health.conflicts.title')} width={current ? 'md' : 'xs'} onClose={onClose}>
      {current && conflicts.length > 1 && (
        <Tabs variant="scrollable" value={keyOf(current)} onChange={(_event, key: string) => setChosen(key)}>
          {conflicts.map((conflict) => (
            <Tab key={keyOf(conflict)} value={keyOf(conflict)} label={labelOf(conflict)} />
          ))}
        </Tabs>
      )}
      {current ? (
        <OneConflict key={keyOf(current)} workspaceId={workspace.id} deviceIds={deviceIds} {...current} />
      ) : (
        <EmptyState title={t('health.conflicts.none')} />
      )}
    </AppDialog>
  );
}
