// What the wiki's history and a note's history share.
import Button from '@mui/material/Button';
import List from '@mui/material/List';
import ListItem from '@mui/material/ListItem';
import ListItemButton from '@mui/material/ListItemButton';
import ListItemText from '@mui/material/ListItemText';
import Stack from '@mui/material/Stack';
import { useCallback, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { VersionRef } from '../../contracts/git-thread.ts';
import type { Fields } from '../../domain/fields.ts';
import { useApp } from '../app-context.ts';
import { useCall, type Loaded } from '../hooks.ts';

/** Null for a side that does not exist. */
export function useVersion(workspaceId: string, folderId: string, ref: VersionRef | null): Loaded<Fields | null> {
  const { history } = useApp().services;
  const read = useCallback(
    (json: string) => {
      const wanted = JSON.parse(json) as VersionRef | null;
      return wanted ? history.read(workspaceId, folderId, wanted) : Promise.resolve(null);
    },
    [history, workspaceId, folderId],
  );
  return useCall(read, JSON.stringify(ref));
}

export const both = <A, B>(a: Loaded<A>, b: Loaded<B>): Loaded<[A, B]> => ({
  value: a.value === undefined || b.value === undefined ? undefined : [a.value, b.value],
  error: a.error ?? b.error,
});

export interface TimelineItem {
  id: string;
  primary: string;
  secondary?: string;
}

interface TimelineProps {
  label: string;
  items: TimelineItem[];
  chosen: string;
  onChoose: (id: string) => void;
  /** Given while there are older items. */
  onMore?: () => void;
  /** What the chosen item holds. */
  children: ReactNode;
}

export function Timeline({ label, items, chosen, onChoose, onMore, children }: TimelineProps): ReactNode {
  const { t } = useTranslation();
  return (
    <Stack direction={{ xs: 'column', md: 'row' }} spacing={2} sx={{ height: { md: '62vh' } }}>
      <List
        disablePadding
        aria-label={label}
        sx={{ flex: 'none', width: { md: 290 }, maxHeight: { xs: 170, md: 'none' }, overflowY: 'auto' }}
      >
        {items.map(({ id, primary, secondary }) => (
          <ListItem key={id} disablePadding>
            <ListItemButton
              selected={id === chosen}
              aria-current={id === chosen}
              onClick={() => onChoose(id)}
              sx={{ borderRadius: 1, py: 0.25, minHeight: 40 }}
            >
              <ListItemText
                primary={primary}
                secondary={secondary}
                slotProps={{
                  primary: { noWrap: true, title: primary },
                  secondary: {
                    noWrap: true,
                    variant: 'caption',
                    component: 'p',
                    sx: id === chosen ? { color: 'text.primary' } : {},
                  },
                }}
              />
            </ListItemButton>
          </ListItem>
        ))}
        {onMore && (
          <ListItem disablePadding>
            <Button fullWidth onClick={onMore}>
              {t('git.history.older')}
            </Button>
          </ListItem>
        )}
      </List>
      <Stack spacing={1.5} sx={{ flex: 1, minWidth: 0, overflowY: { md: 'auto' }, '& > *': { flexShrink: 0 } }}>
        {children}
      </Stack>
    </Stack>
  );
}
