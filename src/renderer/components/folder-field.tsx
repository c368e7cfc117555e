import ArrowUpward from '@mui/icons-material/ArrowUpward';
import FolderOutlined from '@mui/icons-material/FolderOutlined';
import MenuBookOutlined from '@mui/icons-material/MenuBookOutlined';
import Button from '@mui/material/Button';
import IconButton from '@mui/material/IconButton';
import ListItemButton from '@mui/material/ListItemButton';
import Stack from '@mui/material/Stack';
import TextField from '@mui/material/TextField';
import Typography from '@mui/material/Typography';
import { useCallback, useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { useApp } from '../app-context.ts';
import { useCall } from '../hooks.ts';
import { AppDialog } from './app-dialog.tsx';
import { ErrorAlert, Loading } from './states.tsx';

/** The browser host's stand-in for the system's dialog. It starts at home if `start` cannot be listed. */
function FolderPicker({ start, onDone }: { start: string; onDone: (path: string | null) => void }): ReactNode {
  const { t } = useTranslation();
  const { list } = useApp().services.folders;
  const [trail, setTrail] = useState<string[]>([]);
  const listAt = useCallback(
    (path: string | null) => (path === null ? list(start.trim() || null).catch(() => list(null)) : list(path)),
    [list, start],
  );
  const { value: listing, error } = useCall(listAt, trail.at(-1) ?? null);
  const goUp = (): void => setTrail(listing?.parent ? [...trail, listing.parent] : trail.slice(0, -1));
  return (
    <AppDialog
      title={t('workspaces.picker.title')}
      onClose={() => onDone(null)}
      submit={{
        label: t('workspaces.picker.choose'),
        disabled: !listing,
        onSubmit: () => onDone(listing?.path ?? null),
      }}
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
        {listing?.folders.length === 0 && (
          <Typography sx={{ m: 'auto', color: 'text.secondary' }}>{t('workspaces.picker.empty')}</Typography>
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
      </Stack>
    </AppDialog>
  );
}

interface FolderFieldProps {
  label: string;
  hint?: string;
  value: string;
  onChange: (path: string) => void;
  autoFocus?: boolean;
}

/** A path that can be typed or picked. */
export function FolderField({ label, hint, value, onChange, autoFocus }: FolderFieldProps): ReactNode {
  const { t } = useTranslation();
  const { services, info, attempt } = useApp();
  const [isPicking, setIsPicking] = useState(false);
  const take = (path: string | null): void => {
    setIsPicking(false);
    if (path !== null) onChange(path);
  };
  const browse = (): void =>
    info.host === 'desktop' ? attempt(services.folders.pick().then(take)) : setIsPicking(true);
  return (
    <Stack direction="row" spacing={1} sx={{ alignItems: 'flex-start' }}>
      <TextField
        fullWidth
        autoFocus={autoFocus}
        spellCheck={false}
        label={label}
        helperText={hint}
        value={value}
        onChange={(event) => onChange(event.target.value)}
      />
      <Button variant="outlined" onClick={browse} sx={{ height: 37 }}>
        {t('workspaces.browse')}
      </Button>
      {isPicking && <FolderPicker start={value} onDone={take} />}
    </Stack>
  );
}
