// Starts the desktop app. It is watched from outside, with none of Playwright's emulation of focus, themes or downloads.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium, type BrowserContext, type Page } from 'playwright-core';
import { REPOSITORY } from '../../src/testing/command.ts';
import { ELECTRON_SWITCHES } from './electron-switches.ts';
import { eventually } from './eventually.ts';
import type { RunningHost, Start } from './host.ts';
import { MainProcess } from './main-process.ts';

const PACKAGED_APP = process.env.ROCKPOOL_APP;
const RUNTIME = process.env.ROCKPOOL_ELECTRON;
export const IS_DESKTOP = Boolean(PACKAGED_APP || RUNTIME);

/** Where a page is. */
export interface Placement {
  /** The system's id of its window. */
  window: number;
  isOnScreen: boolean;
  isActive: boolean;
  /** On the screen. */
  bounds: Electron.Rectangle;
  windowBounds: Electron.Rectangle;
  zoom: number;
  /** The target of the wiki view that its window shows. */
  shownView: string | undefined;
}

export interface DesktopHost extends RunningHost {
  mainProcess: MainProcess;
  placementOf(page: Page): Promise<Placement>;
  /** What the app has printed. */
  output(): string;
}

/** The program and the arguments that start the app, as the scenarios do. */
export const desktopCommand = (dataFolder: string, args: string[]): [string, string[]] => [
  PACKAGED_APP || (RUNTIME as string),
  [...ELECTRON_SWITCHES, ...(PACKAGED_APP ? [] : [REPOSITORY]), `--data-dir=${dataFolder}`, ...args],
];

function findPlacement({ BaseWindow, webContents }: typeof import('electron'), target: string): Placement {
  const contents = webContents.fromDevToolsTargetId(target);
  const viewsOf = (window: Electron.BaseWindow) => window.contentView.children as Electron.WebContentsView[];
  const window = BaseWindow.getAllWindows().find((one) => viewsOf(one).some((view) => view.webContents === contents));
  const view = window && viewsOf(window).find((one) => one.webContents === contents);
  if (!window || !view) throw new Error('The page is in no window.');
  const [windowBounds, own] = [window.getContentBounds(), view.getBounds()];
  const shown = viewsOf(window).find(
    (one) => one.getVisible() && one.webContents.getURL().startsWith('rockpool-wiki:'),
  );
  return {
    window: window.getNativeWindowHandle().readUInt32LE(),
    isOnScreen: window.isVisible(),
    isActive: window.isFocused(),
    bounds: { ...own, x: windowBounds.x + own.x, y: windowBounds.y + own.y },
    windowBounds,
    zoom: view.webContents.getZoomFactor(),
    shownView: shown?.webContents.getOrCreateDevToolsTargetId(),
  };
}

export async function startOnDesktop({ dataFolder, args, env, watch }: Start): Promise<DesktopHost> {
  const [program, all] = desktopCommand(dataFolder, args);
  const child = spawn(program, ['--inspect=0', '--remote-debugging-port=0', ...all], {
    env: { ...process.env, LANGUAGE: '', LC_ALL: 'en_US.UTF-8', ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const ended = once(child, 'exit').then(([status]) => status as number | null);
  let output = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output += text));
  const printed = (pattern: RegExp): Promise<string> =>
    eventually(() => pattern.exec(output)?.[1] ?? Promise.reject(new Error(`Electron did not start: ${output}`)));
  try {
    const mainProcess = await MainProcess.connect(await printed(/Debugger listening on (\S+)\s/));
    child.stderr.on('data', () => output.includes('Waiting for the debugger to disconnect') && mainProcess.close());
    const browser = await chromium.connectOverCDP(await printed(/DevTools listening on (\S+)\s/), { noDefaults: true });
    const [context] = browser.contexts() as [BrowserContext];
    watch(context);
    // With a listener, Playwright leaves a page's dialogs for the user to answer.
    context.on('dialog', () => undefined);

    const targets = new WeakMap<Page, Promise<string>>();
    const askTarget = async (page: Page): Promise<string> => {
      const session = await context.newCDPSession(page);
      const { targetInfo } = await session.send('Target.getTargetInfo');
      void session.detach().catch(() => undefined);
      return targetInfo.targetId;
    };
    const targetOf = (page: Page) =>
      targets.get(page) ?? (targets.set(page, askTarget(page)).get(page) as Promise<string>);
    const placementOf = async (page: Page) => mainProcess.run(findPlacement, await targetOf(page));
    const onWindow = async (page: Page, method: 'focus' | 'setContentSize', ...values: number[]) =>
      mainProcess.run(
        ({ BaseWindow }, call) => {
          const window = BaseWindow.getAllWindows().find(
            (one) => one.getNativeWindowHandle().readUInt32LE() === call.id,
          );
          window?.[call.method](...(call.values as [number, number]));
        },
        { id: (await placementOf(page)).window, method, values },
      );
    const isOnScreen = async (page: Page) => !page.isClosed() && (await placementOf(page)).isOnScreen;
    const isMain = (page: Page): boolean => /^rockpool-app:\/\/app\/(\?kind=main)?$/.test(page.url());
    return {
      context,
      mainProcess,
      placementOf,
      isOnScreen,
      ended,
      output: () => output,
      main: await eventually(() => context.pages().find(isMain) ?? Promise.reject(new Error(`No window: ${output}`))),
      viewIn: async (window) => {
        const { shownView } = await placementOf(window);
        for (const page of context.pages())
          if ((await targetOf(page).catch(String)) === shownView) return page.mainFrame();
        return undefined;
      },
      bringForward: (window) =>
        eventually(async () => {
          const { isActive, isOnScreen: isShown } = await placementOf(window);
          if (isActive) return;
          if (isShown) await onWindow(window, 'focus');
          throw new Error('The window is not the active one.');
        }),
      resize: async (window, { width, height }) => {
        await onWindow(window, 'setContentSize', width, height);
        await window.waitForFunction((wanted) => innerWidth === wanted, width);
      },
      quit: async (signal) => {
        if (signal) child.kill(signal);
        else await mainProcess.run(({ app }) => void setImmediate(() => app.quit())).catch(() => undefined);
        mainProcess.close();
        const status = await ended;
        await browser.close();
        return status;
      },
    };
  } catch (error) {
    child.kill('SIGKILL');
    throw error;
  }
}
