// A desktop of the scenarios' own: an X server, a session bus, a window manager and a tray, with a real keyboard and mouse.
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { eventually } from './eventually.ts';

export const SCREEN = { width: 1440, height: 900 };
const TRAY_PIXELS = 28;
const SETTINGS = join(import.meta.dirname, 'desktop');

/** X's names for the keys that Playwright names otherwise. */
const KEY_NAMES: Record<string, string | undefined> = {
  ControlOrMeta: 'ctrl',
  Control: 'ctrl',
  Shift: 'shift',
  Alt: 'alt',
  Enter: 'Return',
  Space: 'space',
  Backspace: 'BackSpace',
  PageUp: 'Prior',
  PageDown: 'Next',
  NumpadAdd: 'KP_Add',
  NumpadSubtract: 'KP_Subtract',
  '=': 'equal',
  '-': 'minus',
  ',': 'comma',
};

const keyName = (keys: string): string =>
  keys
    .split('+')
    .map((key) => KEY_NAMES[key] ?? (key.length === 1 ? key.toLowerCase() : key.replace(/^(Arrow|Digit)/, '')))
    .join('+');

export interface Point {
  x: number;
  y: number;
}

export class PrivateDesktop {
  /** What a program needs to find this desktop, and no other. */
  readonly env = {
    DISPLAY: '',
    DBUS_SESSION_BUS_ADDRESS: '',
    WAYLAND_DISPLAY: '',
    XDG_CURRENT_DESKTOP: '',
    XDG_SESSION_TYPE: 'x11',
    NO_AT_BRIDGE: '1',
  };
  readonly #programs: ChildProcess[] = [];

  static async start(): Promise<PrivateDesktop> {
    const desktop = new PrivateDesktop();
    process.once('exit', () => desktop.stop());
    const firstLine = async ({ stdout }: ChildProcess) => String((await once(createInterface(stdout!), 'line'))[0]);
    const screen = `${SCREEN.width}x${SCREEN.height}x24`;
    const server = desktop.launch('Xvfb', '-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-screen', '0', screen);
    const bus = desktop.launch(
      'dbus-daemon',
      '--nofork',
      '--print-address',
      `--config-file=${join(SETTINGS, 'bus.xml')}`,
    );
    const [display, address] = await Promise.all([firstLine(server), firstLine(bus)]);
    Object.assign(desktop.env, { DISPLAY: `:${display}`, DBUS_SESSION_BUS_ADDRESS: address });
    desktop.launch('openbox', '--config-file', join(SETTINGS, 'openbox.xml'));
    await eventually(() => desktop.run('xdotool', 'get_num_desktops'));
    desktop.launch('trayer', ...`--edge bottom --align right --widthtype request --height ${TRAY_PIXELS}`.split(' '));
    return desktop;
  }

  /** Starts a program that ends with the desktop at the latest. */
  launch(program: string, ...args: string[]): ChildProcess {
    const child = spawn(program, args, { env: { ...process.env, ...this.env }, stdio: ['ignore', 'pipe', 'ignore'] });
    this.#programs.push(child);
    return child;
  }

  async run(program: string, ...args: (string | number)[]): Promise<string> {
    const env = { ...process.env, ...this.env, LC_ALL: 'C.UTF-8' };
    return (await promisify(execFile)(program, args.map(String), { env })).stdout.trim();
  }

  stop(): void {
    for (const child of this.#programs.splice(0).reverse()) child.kill();
  }

  /** Presses keys, named as Playwright names them, with no pause between them. */
  async press(...keys: string[]): Promise<void> {
    await this.run('xdotool', 'key', '--delay', 1, ...keys.map(keyName));
  }

  async type(text: string): Promise<void> {
    await this.run('xdotool', 'type', '--delay', 4, '--', text);
  }

  /** Texts and keys by turns, from one process, so that no page gets time to catch up between them. */
  async burst(parts: string[]): Promise<void> {
    const commands = parts.flatMap((part, index) => {
      if (part === '') return [];
      return index % 2 === 1 ? ['key', '--delay', 4, keyName(part)] : ['type', '--delay', 4, '--args', 1, part];
    });
    await this.run('xdotool', ...commands);
  }

  async click({ x, y }: Point, button: 'left' | 'right' = 'left'): Promise<void> {
    await this.run(
      'xdotool',
      'mousemove',
      Math.round(x),
      Math.round(y),
      'click',
      '--delay',
      1,
      button === 'left' ? 1 : 3,
    );
  }

  /** Where the one icon in the tray is, once there is one. */
  trayIcon(): Promise<Point> {
    return eventually(async () => {
      const geometry = await this.run('xdotool', 'search', '--onlyvisible', '--class', 'trayer', 'getwindowgeometry');
      if (Number(/Geometry: (\d+)/.exec(geometry)?.[1] ?? 0) < TRAY_PIXELS / 2) throw new Error('The tray is empty.');
      return { x: SCREEN.width - TRAY_PIXELS / 2, y: SCREEN.height - TRAY_PIXELS / 2 };
    });
  }

  /** The ids of all that is on the screen, menus too. */
  async windows(): Promise<string[]> {
    return (await this.run('xdotool', 'search', '--onlyvisible', '--maxdepth', 1, '--name', '')).split('\n');
  }

  activeTitle(): Promise<string> {
    return this.run('xdotool', 'getactivewindow', 'getwindowname');
  }

  /** The red, green and blue of a point of the screen. */
  async colourAt({ x, y }: Point): Promise<number[]> {
    const crop = `1x1+${Math.round(x)}+${Math.round(y)}`;
    const hex = /#(\w{6})/.exec(
      await this.run('import', '-silent', '-window', 'root', '-crop', crop, '-depth', 8, 'txt:-'),
    );
    return [...Buffer.from(hex?.[1] ?? '', 'hex')];
  }

  async screenshot(path: string): Promise<void> {
    await this.run('import', '-silent', '-window', 'root', path);
  }
}
