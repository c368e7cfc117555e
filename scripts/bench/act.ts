// Does the user's actions with the desktop's own pointer and keyboard.
import type * as Electron from 'electron';
import { join } from 'node:path';
import type { Point, PrivateDesktop } from '../../features/support/private-desktop.ts';
import { LEFT_BEHIND, startingNotes, type Action } from './actions.ts';
import { within, type App } from './app.ts';
import type { Contender } from './contenders.ts';
import { KEPT } from './kept.ts';
import type { Results } from './results.ts';
import { borrow } from './starts.ts';
import { arrange, changeDraft, locate, readFelt, settle, watchAction, type Felt } from './use-probe.ts';
import type { Wiki } from './wikis.ts';

/** Longer than TiddlyWiki's animations, and than its pause before it shows what was typed. */
const QUIET_MS = 500;
const KEY_MS = 120;
const PREPARING_LIMIT_MS = 60_000;
/** A page that goes on answering gets this many times the limit. */
const MOST_LIMITS = 4;
const HUNG: Felt = { longestTask: Infinity, shown: Infinity };

function originOf({ BaseWindow }: typeof Electron, page: number): Point {
  for (const window of BaseWindow.getAllWindows()) {
    const views = window.contentView.children as Partial<Electron.WebContentsView>[];
    const own = views.find(({ webContents }) => webContents?.id === page)?.getBounds?.();
    const { x, y } = window.getContentBounds();
    if (own) return { x: x + own.x, y: y + own.y };
  }
  throw new Error('The wiki is in no window.');
}

/** Gives the point of the screen to click. */
async function prepare(app: App, desktop: PrivateDesktop, action: Action): Promise<Point> {
  await app.inPage(arrange, LEFT_BEHIND, startingNotes(action));
  await app.inPage(settle, QUIET_MS);
  for (const selector of action.before ?? []) await app.inPage(locate, selector, true);
  if (action.draft) await app.inPage(changeDraft, action.draft);
  if (action.before) await app.inPage(settle, QUIET_MS);
  const [origin, { x, y }] = [await app.inMain(originOf, app.page), await app.inPage(locate, action.click, false)];
  const point = { x: origin.x + x, y: origin.y + y };
  if (action.type) {
    await desktop.click(point);
    await app.inPage(settle, QUIET_MS);
  }
  return point;
}

async function perform(app: App, desktop: PrivateDesktop, action: Action, limitMs: number): Promise<Felt> {
  const point = await within(PREPARING_LIMIT_MS, prepare(app, desktop, action));
  if (!point) throw new Error(`The wiki never got ready for “${action.name}”.`);
  await app.inPage(watchAction, action.type?.length ?? 0, action.result, QUIET_MS);
  await (action.type ? desktop.run('xdotool', 'type', '--delay', KEY_MS, '--', action.type) : desktop.click(point));
  const watching = app.inPage(readFelt);
  for (const deadline = Date.now() + MOST_LIMITS * limitMs; Date.now() < deadline;) {
    const felt = await within(QUIET_MS, watching);
    if (felt) return felt;
    if (
      !(await within(
        limitMs,
        app.inPage(() => true),
      ))
    )
      break;
  }
  return HUNG;
}

/** An action that freezes the page for `limitMs` ends the app, and the next gets a new one. */
export async function measureActions(
  results: Results,
  contender: Contender,
  wiki: Wiki,
  { desktop, actions, limitMs }: { desktop: PrivateDesktop; actions: Action[]; limitMs: number },
): Promise<void> {
  const left = [...actions];
  while (left.length > 0) {
    await borrow(contender, wiki, async (app) => {
      for (let action; (action = left.shift());) {
        const felt = await perform(app, desktop, action, limitMs);
        results.add(action.name, contender.name, { ...felt });
        if (felt !== HUNG) continue;
        // A result that no longer matches its selector would look like a hang too.
        const picture = join(KEPT, `${contender.name} ${action.name.replace(':', '')}.png`);
        console.error(`The screen at that time is in ${picture}`);
        return desktop.screenshot(picture);
      }
    });
  }
}
