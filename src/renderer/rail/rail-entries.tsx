import { useDraggable, useDroppable } from '@dnd-kit/core';
import BedtimeOutlined from '@mui/icons-material/BedtimeOutlined';
import ExpandMore from '@mui/icons-material/ExpandMore';
import Badge from '@mui/material/Badge';
import ButtonBase, { type ButtonBaseProps } from '@mui/material/ButtonBase';
import type { Theme } from '@mui/material/styles';
import Typography from '@mui/material/Typography';
import type { KeyboardEvent, ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import type { DropIntent, RailGroup } from '../../domain/rail.ts';
import { Contributions } from '../components/contributions.tsx';
import { WorkspaceIcon } from '../components/workspace-icon.tsx';
import { fromFeatures } from '../features.ts';

export interface EntryHandlers {
  onMenu: (id: string, anchor: HTMLElement) => void;
  onStep: (id: string, step: -1 | 1) => void;
}

/** Shadows and outlines only: they take no room, so nothing moves during a drag. */
export function intentStyles({ palette }: Theme): object {
  const colour = palette.primary.main;
  return {
    '&[data-intent=before]': { boxShadow: `0 -3px 0 ${colour}`, borderRadius: 0 },
    '&[data-intent=after]': { boxShadow: `0 3px 0 ${colour}`, borderRadius: 0 },
    '&[data-intent=group], &[data-intent=join]': { boxShadow: `inset 0 0 0 2px ${colour}` },
    '&[data-intent=leave]': { outline: `2px dashed ${colour}`, outlineOffset: -2 },
  };
}

type EntryProps = EntryHandlers & ButtonBaseProps & { id: string; intent: DropIntent | undefined };

/** A button that can be dragged and dropped on, moved with Alt and an arrow key, and has a context menu. */
function Entry({ id, intent, onMenu, onStep, sx, ...button }: EntryProps): ReactNode {
  const { setNodeRef: setDraggable, listeners, attributes, isDragging } = useDraggable({ id });
  const { setNodeRef: setDroppable } = useDroppable({ id });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (!event.altKey || (event.key !== 'ArrowUp' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    onStep(id, event.key === 'ArrowUp' ? -1 : 1);
  };
  return (
    <ButtonBase
      {...listeners}
      {...button}
      ref={(element: HTMLElement | null) => {
        setDraggable(element);
        setDroppable(element);
      }}
      data-entry={id}
      data-intent={intent}
      aria-describedby={attributes['aria-describedby']}
      onKeyDown={onKeyDown}
      onContextMenu={(event) => {
        event.preventDefault();
        onMenu(id, event.currentTarget);
      }}
      sx={[
        {
          flex: 'none',
          width: '100%',
          borderRadius: 1,
          opacity: isDragging ? 0.4 : 1,
          '&:hover': { bgcolor: 'action.hover' },
        },
        intentStyles,
        sx as object,
      ]}
    />
  );
}

interface WorkspaceEntryProps extends EntryHandlers {
  workspace: Workspace;
  status: WikiStatus | undefined;
  isCurrent: boolean;
  intent: DropIntent | undefined;
  onClick: () => void;
}

export function WorkspaceEntry({ workspace, status, isCurrent, ...entry }: WorkspaceEntryProps): ReactNode {
  const { t } = useTranslation();
  const { id, name, settings } = workspace;
  const conflicts = status?.health.conflicts.length ?? 0;
  const isTroubled =
    status?.phase === 'failed' || Boolean(status?.health.paused) || Boolean(status?.health.unsaved.length);
  const isAsleep = settings.hibernate && (status?.phase ?? 'stopped') === 'stopped';
  const state = isTroubled
    ? t('app.rail.troubled')
    : conflicts > 0
      ? t('health.conflictCount', { count: conflicts })
      : isAsleep
        ? t('app.rail.asleep')
        : '';
  const label = state === '' ? name : t('app.rail.withState', { name, state });
  const badge = isTroubled ? '!' : conflicts || (isAsleep && <BedtimeOutlined sx={{ fontSize: 12 }} />) || 0;
  return (
    <Entry
      {...entry}
      id={id}
      title={label}
      aria-label={label}
      aria-current={isCurrent ? 'page' : undefined}
      sx={{
        flexDirection: 'column',
        gap: 0.375,
        pt: 0.875,
        pb: 0.5,
        '&[aria-current]': { bgcolor: 'background.paper' },
      }}
    >
      <Badge
        badgeContent={badge}
        color={isTroubled ? 'error' : conflicts > 0 ? 'warning' : 'default'}
        slotProps={{ badge: { 'aria-hidden': true } }}
        sx={{ '& .MuiBadge-badge': { minWidth: 16, height: 16, px: 0.5, fontSize: 10, top: 2 } }}
      >
        <WorkspaceIcon workspace={workspace} size={34} />
        <Contributions of={fromFeatures('railMarks')} props={{ workspace }} />
      </Badge>
      <Typography
        component="span"
        noWrap
        sx={{ maxWidth: '100%', px: 0.25, fontSize: 10.5, color: isCurrent ? 'text.primary' : 'text.secondary' }}
      >
        {name}
      </Typography>
    </Entry>
  );
}

type GroupHeaderProps = EntryHandlers & { group: RailGroup; intent: DropIntent | undefined; onClick: () => void };

export function GroupHeader({ group, ...entry }: GroupHeaderProps): ReactNode {
  return (
    <Entry
      {...entry}
      id={group.id}
      title={group.name}
      aria-expanded={!group.collapsed}
      sx={{ height: 26, color: 'text.secondary', justifyContent: 'flex-start' }}
    >
      <ExpandMore sx={{ fontSize: 14, rotate: group.collapsed ? '-90deg' : 'none' }} />
      <Typography component="span" noWrap sx={{ fontSize: 10.5, fontWeight: 600 }}>
        {group.name}
      </Typography>
    </Entry>
  );
}
