import Divider from '@mui/material/Divider';
import MenuEntry from '@mui/material/MenuItem';
import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';
import type { MenuAction, MenuItem } from '../../domain/menus.ts';
import { displayShortcut } from '../../domain/shortcuts.ts';

/** The children of a menu that the page draws in the system's place. */
export function menuEntries(items: MenuItem[], choose: (action: MenuAction, index: number) => void): ReactNode[] {
  return items.map((item, index) =>
    item === 'separator' ? (
      <Divider key={index} />
    ) : (
      <MenuEntry
        key={index}
        disabled={item.enabled === false}
        onClick={() => choose(item.action, index)}
        sx={{ gap: 4, minHeight: 28 }}
      >
        <span>{item.label}</span>
        <Typography variant="caption" sx={{ ml: 'auto', opacity: 0.8 }}>
          {displayShortcut(item.shortcut ?? '', false)}
        </Typography>
      </MenuEntry>
    ),
  );
}
