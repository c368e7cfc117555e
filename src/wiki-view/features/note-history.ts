import { noteButton } from '../note-button.ts';
import type { ViewFeature } from '../view-feature.ts';

const BUTTON = { title: '$:/rockpool/buttons/note-history', 'list-after': '$:/core/ui/Buttons/info' };

/** A button in each note's menu that shows the note's versions. */
export const feature: ViewFeature = {
  shadows: () => noteButton(BUTTON, '$:/core/images/timestamp-on', 'noteHistory', '<<currentTiddler>>'),
};
