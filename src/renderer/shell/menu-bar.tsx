import ButtonBase from '@mui/material/ButtonBase';
import Menu from '@mui/material/Menu';
import Stack from '@mui/material/Stack';
import { useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import { commandInfo } from '../../domain/commands.ts';
import { applicationMenu, type MenuAction, type MenuItem } from '../../domain/menus.ts';
import { useApp } from '../app-context.ts';
import { whenReadyForKeys } from '../ready-for-keys.ts';
import { menuEntries } from './menu-entries.tsx';

interface MenuBarProps {
  /** The menu that is open, from 0. */
  opened: number | null;
  onOpen: (index: number | null) => void;
  hasWiki: boolean;
}

/** The app's menus, for Linux, where Electron's own bar takes the system's colours whatever the app's theme is. */
export function MenuBar({ opened, onOpen, hasWiki }: MenuBarProps): ReactNode {
  const { t } = useTranslation();
  const { services, preferences, attempt } = useApp();
  const [bar, setBar] = useState<HTMLElement | null>(null);
  const menus = applicationMenu(t, preferences.shortcuts, false);
  const buttons = [...(bar?.children ?? [])];
  const menu = opened === null ? undefined : menus[opened];

  const choose = (action: MenuAction): void => {
    onOpen(null);
    if (action.type === 'command') attempt(services.window.runCommand(action.command));
    // Copy and the like act on the page that has the keyboard, so that goes back first.
    else if (action.type === 'role') attempt(whenReadyForKeys().then(() => services.window.perform(action.role)));
  };
  const withoutIdle = (item: MenuItem): MenuItem =>
    item !== 'separator' && item.action.type === 'command' && commandInfo(item.action.command).needsWiki
      ? { ...item, enabled: hasWiki }
      : item;
  const stepSideways = ({ key }: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    if (step && opened !== null) onOpen((opened + step + menus.length) % menus.length);
  };
  // An open menu's backdrop lies over the bar.
  const followPointer = ({ clientX, clientY }: PointerEvent): void => {
    const under = document.elementsFromPoint(clientX, clientY);
    const index = buttons.findIndex((button) => under.includes(button));
    if (index >= 0) onOpen(index);
  };

  return (
    <Stack
      component="header"
      sx={{ flex: 'none', bgcolor: 'background.rail', borderBottom: 1, borderColor: 'divider' }}
    >
      <Stack
        ref={setBar}
        role="menubar"
        direction="row"
        aria-label={t('commands.names.menuBar')}
        sx={{ px: 0.5, py: 0.25 }}
      >
        {menus.map(({ label }, index) => (
          <ButtonBase
            key={index}
            role="menuitem"
            tabIndex={-1}
            aria-haspopup="menu"
            aria-expanded={index === opened}
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => onOpen(index)}
            sx={{
              px: 1,
              height: 24,
              borderRadius: 0.75,
              fontSize: 13,
              '&:hover, &[aria-expanded=true]': { bgcolor: 'action.selected' },
            }}
          >
            {label}
          </ButtonBase>
        ))}
      </Stack>
      {menu && bar && (
        <Menu
          key={opened}
          open
          anchorEl={buttons[opened ?? 0]}
          transitionDuration={0}
          marginThreshold={4}
          onClose={() => onOpen(null)}
          onKeyDown={stepSideways}
          onPointerMove={followPointer}
          slotProps={{ list: { 'aria-label': menu.label } }}
        >
          {menuEntries(menu.items.map(withoutIdle), choose)}
        </Menu>
      )}
    </Stack>
  );
}
