import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { FolderStatus, SyncStatus } from '../../contracts/git.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import { readRemote } from '../../domain/git-remote.ts';
import { useApp } from '../app-context.ts';
import { Hint } from '../components/hint.tsx';
import { SecretField } from '../components/secret-field.tsx';
import { ErrorAlert } from '../components/states.tsx';
import { useAction } from '../hooks.ts';
import { TextSetting } from '../preferences/controls.tsx';

function RemoteFields({ workspace, folder }: { workspace: Workspace; folder: FolderStatus }): ReactNode {
  const { t } = useTranslation();
  const { sync } = useApp().services;
  const action = useAction();
  const { id, remote, hasToken, largerRepository } = folder;
  return (
    <>
      <Typography variant="body2">{t('git.remote.address')}</Typography>
      <TextSetting
        // What was typed may hold a token, and must leave the field even if the address is the same without it.
        key={String(hasToken)}
        label={t('git.remote.address')}
        placeholder={t('git.remote.example')}
        sx={{ width: '100%' }}
        disabled={workspace.settings.readOnly}
        value={remote ?? ''}
        onCommit={(address) => action.run(() => sync.setRemote(workspace.id, id, address))}
      />
      <Hint>
        {largerRepository === null ? t('git.remote.hint') : t('git.remote.nested', { root: largerRepository })}
      </Hint>
      <ErrorAlert error={action.error} />
      {remote !== null && readRemote(remote).kind === 'http' && (
        <>
          <Typography variant="body2" sx={{ pt: 1 }}>
            {t('git.remote.token')}
          </Typography>
          <SecretField
            label={t('git.remote.token')}
            isSet={hasToken}
            save={(token) => sync.setToken(workspace.id, id, token)}
          />
        </>
      )}
    </>
  );
}

/** The remote and the token of a wiki and of each sub-wiki, with whatever is wrong there. */
export function FolderSettings({ workspace, status }: { workspace: Workspace; status: SyncStatus }): ReactNode {
  const { t } = useTranslation();
  const { sync } = useApp().services;
  const action = useAction();
  const { folders } = status;
  return (
    <Stack spacing={2.5}>
      {folders.map((folder) => (
        <Stack key={folder.id} role="group" aria-label={folder.name} sx={{ gap: 0.75 }}>
          {folders.length > 1 && (
            <Typography sx={{ fontWeight: 600, overflowWrap: 'anywhere' }}>{folder.name}</Typography>
          )}
          <ErrorAlert
            error={folder.error}
            severity={folder.error?.code === 'git-offline' ? 'info' : 'error'}
            sx={{ mb: 1 }}
          />
          {folder.hasRepository ? (
            <RemoteFields workspace={workspace} folder={folder} />
          ) : (
            <Hint>{t('git.offer.text')}</Hint>
          )}
        </Stack>
      ))}
      {folders.some(({ hasRepository }) => !hasRepository) && (
        <Button
          variant="contained"
          sx={{ alignSelf: 'flex-start' }}
          disabled={workspace.settings.readOnly}
          loading={action.isBusy}
          onClick={() => action.run(() => sync.start(workspace.id))}
        >
          {t('git.offer.accept')}
        </Button>
      )}
      <ErrorAlert error={action.error} />
    </Stack>
  );
}
