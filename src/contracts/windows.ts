import { z } from 'zod';
import { COMMAND_IDS, type CommandsOf } from '../domain/commands.ts';
import type { ErrorData } from '../domain/errors.ts';
import { ROLES, type MenuItem } from '../domain/menus.ts';
import type { WindowKind, WindowRequest } from '../domain/window-kinds.ts';
import { takes } from '../ipc/contract.ts';
import { idSchema as id, pathSchema } from './workspaces.ts';

export const boundsSchema = z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() });
export type Bounds = z.infer<typeof boundsSchema>;

export const placementSchema = z.object({
  /** The views that the window keeps loaded. A new generation loads afresh. */
  views: z.array(z.object({ workspaceId: id, generation: z.number() })),
  /** Null while the window shows something else. */
  shown: id.nullable(),
  /** Whether a dialog or a menu of the window's own page lies over the view. */
  isCovered: z.boolean(),
  bounds: boundsSchema,
  zoom: z.number(),
});
export type ViewPlacement = z.infer<typeof placementSchema>;

/** What can have the keyboard in a window: its own page, or the wiki's view in it. */
export type WindowPart = 'page' | 'view';

export interface WindowInfo {
  id: string;
  kind: WindowKind;
  /** In the desktop host, wiki views are laid over the page; in the browser they are frames in it. */
  host: 'desktop' | 'browser';
  /** Whether the page draws the menu bar, instead of the system. */
  drawsMenus: boolean;
  version: string;
  /** Where new wikis go unless the user says otherwise. */
  wikisFolder: string;
}

export interface FolderListing {
  path: string;
  parent: string | null;
  isWiki: boolean;
  folders: { name: string; path: string; isWiki: boolean }[];
  files: { name: string; path: string }[];
}

export interface FindResult {
  count: number;
  /** From 0. */
  index: number;
}

export const preferencesTargetSchema = z.object({ section: z.string(), workspaceId: id.optional() });
export type PreferencesTarget = z.infer<typeof preferencesTargetSchema>;

export type Question =
  /** Whether links of a scheme may be opened. Any answer but null is a yes. */
  | { type: 'link'; scheme: string; link: string }
  /** A context menu. The answer is the index of an item. */
  | { type: 'menu'; items: MenuItem[]; at: { left: number; top: number } }
  /** A wiki's call of `prompt()`. */
  | { type: 'prompt'; wiki: string; message: string; text: string };
export type AskedQuestion = Question & { id: number };

/** What the app asks of a window. */
export type WindowCommand =
  | { type: 'show'; place: string; note?: string; command?: CommandsOf<'window'> }
  | { type: 'run'; command: CommandsOf<'window'>; workspaceId?: string; argument?: string }
  | { type: 'show-error'; error: ErrorData }
  | { type: 'show-preferences'; target: PreferencesTarget }
  | { type: 'found'; result: FindResult }
  | { type: 'settle'; round: number }
  /** The wiki's view has taken the keyboard. */
  | { type: 'keyboard-left' }
  // A page does these for the browser host, which has no windows of its own.
  | { type: 'open-popup'; request: WindowRequest }
  | { type: 'close' }
  | { type: 'notify'; id: number; title: string; body: string };

/** What a window can have the view of one of its wikis do. */
export const viewActionSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('open-note'), title: z.string().min(1) }),
  z.object({ type: z.literal('new-note') }),
  z.object({ type: z.literal('focus') }),
  z.object({ type: z.literal('settle'), round: z.number() }),
  /** Marks the text in the page, and steps through its places. Empty text ends the search. */
  z.object({ type: z.literal('find'), text: z.string().max(1000), step: z.literal([-1, 0, 1]) }),
]);
export type ViewAction = z.infer<typeof viewActionSchema>;

export const windowContracts = {
  window: {
    info: takes().gives<WindowInfo>(),
    commands$: takes().gives<WindowCommand>(),
    /** The place, a workspace or a page, that a window of this kind should show. For the mini window it keeps changing. */
    place$: takes().gives<string | null>(),
    /** Records what the window shows. Gives whether its views have handed over all their edits. */
    setPlace: takes(id).gives<boolean>(),
    viewUrl: takes(id).gives<string>(),
    placeViews: takes(placementSchema).gives<void>(),
    /** Moves the keyboard from a wiki's view to the window's own page. */
    takeKeyboard: takes().gives<void>(),
    perform: takes(z.enum(ROLES)).gives<void>(),
    isFullScreen$: takes().gives<boolean>(),
    question$: takes().gives<AskedQuestion | null>(),
    /** Null cancels the question. */
    answer: takes(z.number(), z.string().nullable()).gives<void>(),
    tellView: takes(id, viewActionSchema).gives<void>(),
    runCommand: takes(z.enum(COMMAND_IDS)).gives<void>(),
    openWorkspaceWindow: takes(id).gives<void>(),
    openPreferences: takes(preferencesTargetSchema).gives<void>(),
    hide: takes().gives<void>(),
    notificationClicked: takes(z.number()).gives<void>(),
  },
  folders: {
    /** Null lists the user's home. Files are listed if they have one of the extensions. */
    list: takes(pathSchema.nullable(), z.array(z.string())).gives<FolderListing>(),
    /** The system's dialog, in the desktop host: for a file with one of the extensions, or without any for a folder. */
    pick: takes(z.array(z.string())).gives<string | null>(),
  },
};
export type WindowContracts = typeof windowContracts;
