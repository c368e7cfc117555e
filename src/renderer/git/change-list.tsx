import ChevronRight from '@mui/icons-material/ChevronRight';
import ExpandMore from '@mui/icons-material/ExpandMore';
import Button from '@mui/material/Button';
import ButtonBase from '@mui/material/ButtonBase';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Change } from '../../contracts/git-thread.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import { useApp } from '../app-context.ts';
import { NoteComparison } from '../components/note-comparison.tsx';
import { EmptyState, ErrorAlert, WhenLoaded } from '../components/states.tsx';
import { useAction, useCall } from '../hooks.ts';
import { both, useVersion } from './history-parts.tsx';

const MOST_SHOWN = 300;

interface Place {
  workspace: Workspace;
  folderId: string;
  onRestored: (title: string) => void;
}

function ChangeDetail({ workspace, folderId, onRestored, change }: Place & { change: Change }): ReactNode {
  const { t } = useTranslation();
  const { history } = useApp().services;
  const action = useAction();
  const { before, after, name } = change;
  const versions = both(useVersion(workspace.id, folderId, before), useVersion(workspace.id, folderId, after));
  return (
    <Stack spacing={1} sx={{ pb: 1 }}>
      <WhenLoaded data={versions}>
        {([left, right]) => (
          <NoteComparison
            left={left}
            right={right}
            leftLabel={t('git.history.before')}
            rightLabel={t('git.history.after')}
          />
        )}
      </WhenLoaded>
      {before?.title && !workspace.settings.readOnly && (
        <Button
          size="small"
          variant="outlined"
          sx={{ alignSelf: 'flex-start' }}
          loading={action.isBusy}
          onClick={() =>
            action.run(() => history.restore(workspace.id, folderId, before, name).then(() => onRestored(name)))
          }
        >
          {t('git.history.restoreBefore')}
        </Button>
      )}
      <ErrorAlert error={action.error} />
    </Stack>
  );
}

/** The notes that one commit changed, each with its difference. With no commit, those that are not backed up yet. */
export function ChangeList({ commit, ...place }: Place & { commit: string | null }): ReactNode {
  const { t } = useTranslation();
  const list = useCall(useApp().services.history.changes, place.workspace.id, place.folderId, commit);
  const [open, setOpen] = useState<number | null>(0);
  return (
    <WhenLoaded data={list}>
      {({ changes, more }) => {
        if (changes.length === 0)
          return <EmptyState title={commit === null ? t('git.history.allBackedUp') : t('git.history.noChanges')} />;
        const left = more + Math.max(0, changes.length - MOST_SHOWN);
        return (
          <Stack>
            {changes.slice(0, MOST_SHOWN).map((change, index) => (
              <Stack key={index}>
                <ButtonBase
                  aria-expanded={index === open}
                  onClick={() => setOpen(index === open ? null : index)}
                  sx={{
                    justifyContent: 'flex-start',
                    gap: 1,
                    px: 0.5,
                    py: 0.75,
                    mb: 0.25,
                    borderRadius: 1,
                    '&:hover, &.Mui-focusVisible': { bgcolor: 'action.hover' },
                  }}
                >
                  {index === open ? <ExpandMore fontSize="small" /> : <ChevronRight fontSize="small" />}
                  <Typography component="span" noWrap sx={{ fontWeight: 500 }}>
                    {change.kind === 'renamed' ? `${change.before?.title} → ${change.name}` : change.name}
                  </Typography>
                  <Typography component="span" variant="caption" color="textSecondary" sx={{ flex: 'none' }}>
                    {t(`git.kinds.${change.kind}`)}
                  </Typography>
                </ButtonBase>
                {index === open && <ChangeDetail {...place} change={change} />}
              </Stack>
            ))}
            {left > 0 && (
              <Typography color="textSecondary" sx={{ p: 1 }}>
                {t('git.history.more', { number: left })}
              </Typography>
            )}
          </Stack>
        );
      }}
    </WhenLoaded>
  );
}
