import Box from '@mui/material/Box';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { FolderStatus } from '../../contracts/git.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import { useApp } from '../app-context.ts';
import { Banner } from '../shell/notices.tsx';

/** Asks about the addresses that a wiki's and its sub-wikis' own files propose, one at a time. */
export function RemoteQuestion({
  workspace: { id },
  folders,
}: {
  workspace: Workspace;
  folders: FolderStatus[];
}): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { sync } = services;
  const folder = folders.find(({ proposedRemote }) => proposedRemote !== null);
  const address = folder?.proposedRemote;
  if (!address) return null;
  // The answer names the address that was shown, since the file may have changed meanwhile.
  const accept = (): void => attempt(sync.setRemote(id, folder.id, address).then(() => sync.now(id)));
  return (
    <Banner
      severity="warning"
      button={[
        { label: t('git.proposal.decline'), onClick: () => attempt(sync.declineRemote(id, address)) },
        { label: t('git.proposal.accept'), onClick: accept },
      ]}
    >
      <Box sx={{ overflowWrap: 'anywhere' }}>{t('git.proposal.question', { name: folder.name, address })}</Box>
    </Banner>
  );
}
