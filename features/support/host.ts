// What a scenario needs of either host.
import type { BrowserContext, Frame, Page } from 'playwright-core';

export interface Start {
  dataFolder: string;
  args: string[];
  env: Record<string, string>;
  /** Called as early as the host allows. */
  watch: (context: BrowserContext) => void;
}

export interface RunningHost {
  context: BrowserContext;
  main: Page;
  /** The wiki view that a window shows, if there is one. */
  viewIn(window: Page): Promise<Frame | null | undefined>;
  isOnScreen(window: Page): Promise<boolean>;
  bringForward(window: Page): Promise<void>;
  resize(window: Page, size: { width: number; height: number }): Promise<void>;
  /** Gives the exit status, once Rockpool has ended. */
  ended: Promise<number | null>;
  /** Quits as the Quit command does, or by a signal. Gives the exit status. */
  quit(signal?: NodeJS.Signals): Promise<number | null>;
}
