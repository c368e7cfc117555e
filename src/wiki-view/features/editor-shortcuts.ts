import { commandFor } from '../../domain/commands.ts';
import { GIVING_WAY } from '../../domain/editor-shortcuts.ts';
import { IS_MAC } from '../../page-link/shortcut-keys.ts';
import type { ViewFeature } from '../view-feature.ts';

export const feature: ViewFeature = {
  // On macOS these are pressed with Control, and the app's with Command.
  shadows: ({ shortcuts }) =>
    GIVING_WAY.filter(({ taken }) => !IS_MAC && commandFor(taken, shortcuts)).map(({ name, instead }) => ({
      title: `$:/config/shortcuts/${name}`,
      text: instead,
    })),
};
