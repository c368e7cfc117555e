import type { TFunction } from 'i18next';
import { kindOfLink } from './link-kinds.ts';
import { role, separated, type MenuItem } from './menus.ts';

export interface ClickedContent {
  x: number;
  y: number;
  isEditable: boolean;
  selectionText: string;
  linkURL: string;
  /** What `srcURL` is: `image`, `video`, `none` and so on. */
  mediaType: string;
  srcURL: string;
  misspelledWord: string;
  dictionarySuggestions: string[];
}

export interface ClickedPage {
  /** Null for a window's own page. */
  workspaceId: string | null;
  /** Whether spelling is on, and waits for the user's leave to fetch a dictionary. */
  lacksDictionary: boolean;
}

function spellingItems(t: TFunction, clicked: ClickedContent): MenuItem[] {
  if (clicked.misspelledWord === '') return [];
  return [
    ...clicked.dictionarySuggestions.map((text): MenuItem => ({ label: text, action: { type: 'replace-word', text } })),
    { label: t('commands.context.learnWord'), action: { type: 'learn-word', text: clicked.misspelledWord } },
  ];
}

function linkItems(t: TFunction, text: string, { workspaceId }: ClickedPage): MenuItem[] {
  const target = kindOfLink(text, workspaceId);
  if (target.kind === 'refused' || target.kind === 'note') return [];
  const open: MenuItem = { label: t('commands.context.openLink'), action: { type: 'open-link', text } };
  const save: MenuItem = { label: t('commands.context.saveFile'), action: { type: 'save-link', text } };
  if (target.kind === 'content') return [save];
  return [
    open,
    target.kind === 'in-wiki'
      ? save
      : { label: t('commands.context.copyAddress'), action: { type: 'copy-text', text } },
  ];
}

function mediaItems(t: TFunction, { mediaType, srcURL: text, x, y }: ClickedContent, page: ClickedPage): MenuItem[] {
  const copy: MenuItem = { label: t('commands.context.copyPicture'), action: { type: 'copy-picture', x, y } };
  if (mediaType === 'canvas') return [copy];
  if (mediaType === 'none') return [];
  // Chromium leaves out the address of a very large picture that the page holds itself.
  if (text === '') return mediaType === 'image' ? [copy] : [];
  if (mediaType !== 'image') return [{ label: t('commands.context.saveFile'), action: { type: 'save-link', text } }];
  const save: MenuItem = { label: t('commands.context.savePicture'), action: { type: 'save-link', text } };
  const open: MenuItem = { label: t('commands.context.openPicture'), action: { type: 'open-link', text } };
  return ['web', 'in-wiki'].includes(kindOfLink(text, page.workspaceId).kind) ? [copy, save, open] : [copy, save];
}

/** The menu for a right click in a page. Empty if there is nothing to offer. */
export function contextMenu(t: TFunction, clicked: ClickedContent, page: ClickedPage): MenuItem[] {
  const { isEditable, selectionText } = clicked;
  const hasSelection = selectionText !== '';
  const editing = [role(t, 'cut', hasSelection), role(t, 'copy', hasSelection), role(t, 'paste'), role(t, 'selectAll')];
  const setUp: MenuItem = { label: t('commands.context.setUpSpelling'), action: { type: 'set-up-spelling' } };
  return separated(
    spellingItems(t, clicked),
    linkItems(t, clicked.linkURL, page),
    mediaItems(t, clicked, page),
    isEditable ? editing : hasSelection ? [role(t, 'copy')] : [],
    isEditable && page.lacksDictionary ? [setUp] : [],
  );
}
