import Divider from '@mui/material/Divider';
import Menu from '@mui/material/Menu';
import MenuItem from '@mui/material/MenuItem';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Workspace } from '../../contracts/workspaces.ts';
import { labelOf, type CommandId } from '../../domain/commands.ts';
import { linkTo } from '../../domain/deep-link.ts';
import { groupHolding, groupsOf, stepMove, type RailItem, type RailMove } from '../../domain/rail.ts';
import { useApp } from '../app-context.ts';
import { NameDialog } from '../components/name-dialog.tsx';

interface RailMenuProps {
  /** A workspace or a group. */
  id: string;
  anchor: HTMLElement;
  items: RailItem[];
  workspaces: Workspace[];
  run: (command: CommandId, workspaceId: string) => void;
  onClose: () => void;
}

/** The context menu of the rail. It offers all that a drag can do. */
export function RailMenu({ id, anchor, items, workspaces, run, onClose }: RailMenuProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { rail } = services;
  const [isRenaming, setIsRenaming] = useState(false);
  const group = groupsOf(items).find((candidate) => candidate.id === id);
  const holder = groupHolding(items, id);
  const name = (group ?? workspaces.find((workspace) => workspace.id === id))?.name ?? '';
  if (isRenaming) {
    const rename = (to: string): Promise<void> =>
      group ? rail.changeGroup(id, { name: to }) : services.workspaces.rename(id, to);
    return <NameDialog name={name} rename={rename} onClose={onClose} />;
  }

  const item = (key: string, label: string, act: (() => void) | null): ReactNode => (
    <MenuItem
      key={key}
      disabled={!act}
      onClick={() => {
        onClose();
        act?.();
      }}
    >
      {label}
    </MenuItem>
  );
  const moveItem = (key: string, label: string, move: RailMove | null): ReactNode =>
    item(key, label, move && (() => attempt(rail.move(move))));
  const commandItem = (command: CommandId): ReactNode => item(command, t(labelOf(command)), () => run(command, id));
  const arranging = [
    <MenuItem key="rename" onClick={() => setIsRenaming(true)}>
      {t('app.rail.rename')}
    </MenuItem>,
    moveItem('up', t('app.rail.moveUp'), stepMove(items, id, -1)),
    moveItem('down', t('app.rail.moveDown'), stepMove(items, id, 1)),
  ];
  const forWorkspace = [
    commandItem('openInNewWindow'),
    commandItem('reveal'),
    item('link', t('app.view.copyLink'), () => attempt(navigator.clipboard.writeText(linkTo(id)))),
    commandItem('reload'),
    commandItem('safeMode'),
    <Divider key="arranging" />,
    ...arranging,
    ...groupsOf(items)
      .filter((other) => other !== holder)
      .map((other) =>
        moveItem(other.id, t('app.rail.joinGroup', { name: other.name }), {
          dragged: id,
          target: other.id,
          intent: 'join',
        }),
      ),
    item('new', t('app.rail.newGroup'), () => attempt(rail.newGroup(id))),
    holder && moveItem('leave', t('app.rail.leaveGroup'), { dragged: id, target: holder.id, intent: 'leave' }),
    <Divider key="settings" />,
    commandItem('subWikis'),
    commandItem('workspaceSettings'),
    commandItem('removeWorkspace'),
  ];
  return (
    <Menu
      open
      anchorEl={anchor}
      anchorOrigin={{ vertical: 'top', horizontal: 'right' }}
      onClose={onClose}
      slotProps={{ list: { 'aria-label': name } }}
    >
      {group ? [...arranging, item('ungroup', t('app.rail.ungroup'), () => attempt(rail.ungroup(id)))] : forWorkspace}
    </Menu>
  );
}
