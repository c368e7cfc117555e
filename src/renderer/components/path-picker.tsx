import ArrowUpward from '@mui/icons-material/ArrowUpward';
import FolderOutlined from '@mui/icons-material/FolderOutlined';
import InsertDriveFileOutlined from '@mui/icons-material/InsertDriveFileOutlined';
import MenuBookOutlined from '@mui/icons-material/MenuBookOutlined';
import IconButton from '@mui/material/IconButton';
import ListItemButton from '@mui/material/ListItemButton';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useCallback, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { useCall } from '../hooks.ts';
import { AppDialog } from './app-dialog.tsx';
import { ErrorAlert, Loading } from './states.tsx';

interface PathPickerProps {
  start: string;
  /** Those of the file to pick. Without any, a folder is picked. */
  extensions: string[];
  onDone: (path: string | null) => void;
}

/** The browser host's stand-in for the system's dialog. It starts at home if `start` cannot be listed. */
export function PathPicker({ start, extensions, onDone }: PathPickerProps): ReactNode {
  const { t } = useTranslation();
  const { list } = useApp().services.folders;
  const [trail, setTrail] = useState<string[]>([]);
  const listAt = useCallback(
    (path: string | null) =>
      path === null
        ? list(start.trim() || null, extensions).catch(() => list(null, extensions))
        : list(path, extensions),
    [list, start, extensions],
  );
  const { value: listing, error } = useCall(listAt, trail.at(-1) ?? null);
  const goUp = (): void => setTrail(listing?.parent ? [...trail, listing.parent] : trail.slice(0, -1));
  const isForFile = extensions.length > 0;
  const choose = {
    label: t('workspaces.picker.choose'),
    disabled: !listing,
    onSubmit: () => onDone(listing?.path ?? null),
  };
  return (
    <AppDialog
      title={isForFile ? t('workspaces.picker.fileTitle') : t('workspaces.picker.title')}
      onClose={() => onDone(null)}
      submit={isForFile ? undefined : choose}
    >
      <Stack direction="row" spacing={1} sx={{ alignItems: 'center' }}>
        <IconButton aria-label={t('workspaces.picker.up')} disabled={listing?.parent === null} onClick={goUp}>
          <ArrowUpward fontSize="small" />
        </IconButton>
        <Typography role="status" sx={{ overflowWrap: 'anywhere' }}>
          {listing?.path}
        </Typography>
      </Stack>
      <Stack sx={{ height: 300, overflow: 'auto', border: 1, borderColor: 'divider', borderRadius: 1 }}>
        <ErrorAlert error={error} />
        {!listing && !error && <Loading />}
        {listing && listing.folders.length + listing.files.length === 0 && (
          <Typography color="textSecondary" sx={{ m: 'auto' }}>
            {isForFile ? t('app.nothingFound') : t('workspaces.picker.empty')}
          </Typography>
        )}
        {listing?.folders.map(({ name, path, isWiki }) => (
          <ListItemButton key={path} dense sx={{ flex: 'none', gap: 1.5 }} onClick={() => setTrail([...trail, path])}>
            {isWiki ? (
              <MenuBookOutlined color="primary" fontSize="small" titleAccess={t('workspaces.picker.wiki')} />
            ) : (
              <FolderOutlined color="action" fontSize="small" />
            )}
            {name}
          </ListItemButton>
        ))}
        {listing?.files.map(({ name, path }) => (
          <ListItemButton key={path} dense sx={{ flex: 'none', gap: 1.5 }} onClick={() => onDone(path)}>
            <InsertDriveFileOutlined color="primary" fontSize="small" />
            {name}
          </ListItemButton>
        ))}
      </Stack>
    </AppDialog>
  );
}
