import type { ViewContracts } from '../contracts/view.ts';
import type { ViewAction } from '../contracts/windows.ts';
import { COMMAND_IDS } from '../domain/commands.ts';
import { linkTo } from '../domain/deep-link.ts';
import type { Remotes } from '../ipc/contract.ts';
import type { TiddlyWiki, Widget } from '../tiddlywiki/types.ts';
import { rememberFocus } from './caret.ts';
import { Finder } from './find-in-page.ts';
import { RUN_COMMAND } from './view-feature.ts';

type App = Pick<Remotes<ViewContracts>, 'shell' | 'page'>;

/** The message that opens the note in `param`, which may be written `Note##Heading`. */
export const OPEN_NOTE = 'tm-rockpool-open-note';

function navigatorUnder(widget: Widget | undefined): Widget | undefined {
  if (!widget || 'handleNewTiddlerEvent' in widget) return widget;
  return widget.children?.values().map(navigatorUnder).find(Boolean);
}

/** Connects a running TiddlyWiki's messages to the app. Gives the function that does what the app asks of the view. */
export function connectActions(
  $tw: TiddlyWiki,
  { shell, page }: App,
  workspaceId: string,
): (action: ViewAction) => void {
  const { rootWidget } = $tw;
  // The page's own address holds a key and dies with this launch, so a permalink is a link to the app instead.
  const copyLink = (title?: string): void =>
    rootWidget.dispatchEvent({ type: 'tm-copy-to-clipboard', param: linkTo(workspaceId, title) });
  rootWidget.addEventListener('tm-permalink', ({ param, tiddlerTitle }) => copyLink(param || tiddlerTitle));
  rootWidget.addEventListener('tm-permaview', () => copyLink($tw.wiki.getTiddlerList('$:/StoryList')[0]));
  rootWidget.addEventListener(RUN_COMMAND, ({ param, paramObject }) => {
    const command = COMMAND_IDS.find((id) => id === param);
    if (command) void shell.runCommand(command, paramObject?.argument);
  });

  const finder = new Finder();
  const takeFocus = rememberFocus();
  return (action) => {
    switch (action.type) {
      case 'open-note':
        return rootWidget.dispatchEvent({ type: OPEN_NOTE, param: action.title });
      case 'new-note':
        takeFocus();
        return navigatorUnder($tw.pageWidgetNode)?.dispatchEvent({ type: 'tm-new-tiddler' });
      case 'focus':
        return takeFocus();
      case 'settle':
        // TiddlyWiki draws its changes, such as a new note's editor, in a later task.
        return void setTimeout(() => void page.settled(action.round));
      case 'find':
        return void finder.find(action.text, action.step).then((result) => shell.found(result));
    }
  };
}

/** Editors live in frames of their own, which do not inherit the page's setting. */
export function followSpellcheck(isOn: () => boolean): () => void {
  const apply = (): void => {
    const frames = [...document.querySelectorAll<HTMLIFrameElement>('iframe.tc-edit-texteditor')];
    for (const page of [document, ...frames.map((frame) => frame.contentDocument)]) {
      if (page?.body) page.body.spellcheck = isOn();
    }
  };
  window.addEventListener('blur', apply);
  return apply;
}
