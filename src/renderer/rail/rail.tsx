import {
  DndContext,
  PointerSensor,
  useSensor,
  useSensors,
  type CollisionDetection,
  type DragMoveEvent,
} from '@dnd-kit/core';
import Add from '@mui/icons-material/Add';
import SettingsOutlined from '@mui/icons-material/SettingsOutlined';
import IconButton from '@mui/material/IconButton';
import Stack from '@mui/material/Stack';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { WikiStatus } from '../../contracts/wikis.ts';
import type { Workspace } from '../../contracts/workspaces.ts';
import { labelOf, type CommandId } from '../../domain/commands.ts';
import { moveAt, stepMove, type DropIntent, type RailGroup, type RailItem, type RailMove } from '../../domain/rail.ts';
import { useApp } from '../app-context.ts';
import { TitledButton } from '../components/titled-button.tsx';
import { fromFeatures } from '../features.ts';
import { GroupHeader, intentStyles, WorkspaceEntry, type EntryHandlers } from './rail-entries.tsx';
import { RailMenu } from './rail-menu.tsx';

interface RailProps {
  items: RailItem[];
  workspaces: Workspace[];
  statuses: Record<string, WikiStatus | undefined>;
  place: string | null;
  go: (place: string) => void;
  run: (command: CommandId, workspaceId?: string) => void;
}

/** The entry under the pointer, with how far down it the pointer is. */
const underPointer: CollisionDetection = ({ pointerCoordinates: pointer, droppableRects }) =>
  [...droppableRects].flatMap(([id, { top, bottom, left, right, height }]) =>
    pointer && pointer.y >= top && pointer.y < bottom && pointer.x >= left && pointer.x < right
      ? { id, data: { fraction: (pointer.y - top) / height } }
      : [],
  );

const quiet = (): undefined => undefined;
/** Dragging is for the pointer; with the keyboard, the keys and the menu do the same. */
const NO_ANNOUNCEMENTS = { onDragStart: quiet, onDragOver: quiet, onDragEnd: quiet, onDragCancel: quiet };

export function Rail({ items, workspaces, statuses, place, go, run }: RailProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const sensors = useSensors(useSensor(PointerSensor, { activationConstraint: { distance: 5 } }));
  const [preview, setPreview] = useState<RailMove | null>(null);
  const [menu, setMenu] = useState<{ id: string; anchor: HTMLElement } | null>(null);

  const moveOf = ({ active, collisions }: DragMoveEvent): RailMove | null => {
    const [over] = collisions ?? [];
    return over ? moveAt(items, String(active.id), String(over.id), over.data?.fraction as number) : null;
  };
  const apply = (move: RailMove | null): void => {
    setPreview(null);
    if (move) attempt(services.rail.move(move));
  };
  const intentOn = (id: string): DropIntent | undefined => (preview?.target === id ? preview.intent : undefined);
  const handlers: EntryHandlers = {
    onMenu: (id, anchor) => setMenu({ id, anchor }),
    onStep: (id, step) => apply(stepMove(items, id, step)),
  };

  const renderWorkspace = (id: string): ReactNode => {
    const workspace = workspaces.find((candidate) => candidate.id === id);
    return (
      workspace && (
        <WorkspaceEntry
          key={id}
          {...handlers}
          workspace={workspace}
          status={statuses[id]}
          isCurrent={id === place}
          intent={intentOn(id)}
          onClick={() => go(id)}
        />
      )
    );
  };
  const renderGroup = (group: RailGroup): ReactNode => {
    const intent = intentOn(group.id);
    const isReorder = intent === 'before' || intent === 'after';
    return (
      <Stack
        key={group.id}
        role="group"
        aria-label={group.name}
        data-intent={isReorder ? intent : undefined}
        sx={[{ flex: 'none', my: 0.25, borderRadius: 1, bgcolor: 'action.hover' }, intentStyles]}
      >
        <GroupHeader
          {...handlers}
          group={group}
          intent={isReorder ? undefined : intent}
          onClick={() => attempt(services.rail.changeGroup(group.id, { collapsed: !group.collapsed }))}
        />
        {!group.collapsed && group.members.map(renderWorkspace)}
      </Stack>
    );
  };
  const commandButton = (command: CommandId, icon: ReactNode): ReactNode => (
    <TitledButton title={t(labelOf(command))} onClick={() => run(command)} sx={{ flex: 'none', height: 38, mx: 0.75 }}>
      {icon}
    </TitledButton>
  );

  return (
    <Stack
      component="nav"
      aria-label={t('app.rail.title')}
      sx={{ flex: 'none', width: 76, py: 0.5, bgcolor: 'background.rail', borderRight: 1, borderColor: 'divider' }}
    >
      <DndContext
        sensors={sensors}
        collisionDetection={underPointer}
        accessibility={{ announcements: NO_ANNOUNCEMENTS, screenReaderInstructions: { draggable: t('app.rail.keys') } }}
        onDragMove={(event) => setPreview(moveOf(event))}
        onDragEnd={(event) => apply(moveOf(event))}
        onDragCancel={() => setPreview(null)}
      >
        <Stack sx={{ px: 0.5, py: 0.5, overflowY: 'auto', scrollbarWidth: 'none' }}>
          {items.map((item) => (item.type === 'group' ? renderGroup(item) : renderWorkspace(item.id)))}
        </Stack>
      </DndContext>
      {commandButton('addWorkspace', <Add />)}
      <Stack sx={{ flex: 1 }} />
      {fromFeatures('pages').map(({ id, label, Icon }) => (
        <IconButton
          key={id}
          aria-current={id === place ? 'page' : undefined}
          onClick={() => go(id)}
          sx={{
            flex: 'none',
            flexDirection: 'column',
            gap: 0.25,
            mx: 0.5,
            mb: 0.5,
            py: 0.875,
            fontSize: 10.5,
            color: 'text.secondary',
            '&[aria-current]': { color: 'primary.main', bgcolor: 'background.paper' },
          }}
        >
          <Icon />
          {t(label)}
        </IconButton>
      ))}
      {commandButton('preferences', <SettingsOutlined fontSize="small" />)}
      {menu && <RailMenu {...menu} items={items} workspaces={workspaces} run={run} onClose={() => setMenu(null)} />}
    </Stack>
  );
}
