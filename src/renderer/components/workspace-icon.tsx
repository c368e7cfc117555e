import Avatar from '@mui/material/Avatar';
import type { ReactNode } from 'react';
import type { Workspace } from '../../contracts/workspaces.ts';

const HUES = [172, 204, 228, 268, 326, 14, 36, 132];
const graphemes = new Intl.Segmenter();

/** The first characters of a text, as people count them. */
export const firstGraphemes = (text: string, count: number): string =>
  [...graphemes.segment(text.trim())]
    .slice(0, count)
    .map(({ segment }) => segment)
    .join('');

/** A workspace's picture or letters. Its name is always given beside it, so it is hidden from screen readers. */
export function WorkspaceIcon({ workspace, size }: { workspace: Workspace; size: number }): ReactNode {
  const { id, name, settings } = workspace;
  const picture = settings.icon.startsWith('data:image/') ? settings.icon : undefined;
  const hue = HUES[Number.parseInt(id.slice(-2), 16) % HUES.length];
  return (
    <Avatar
      aria-hidden
      alt=""
      variant="rounded"
      src={picture}
      slotProps={{ img: { draggable: false } }}
      sx={{
        width: size,
        height: size,
        borderRadius: `${size / 3.5}px`,
        fontSize: size * 0.45,
        fontWeight: 600,
        color: '#fff',
        bgcolor: picture ? 'transparent' : `hsl(${hue} 45% 33%)`,
      }}
    >
      {(!picture && settings.icon) || firstGraphemes(name, 1).toLocaleUpperCase()}
    </Avatar>
  );
}
