import { RockpoolError } from '../../domain/errors.ts';
import type { Fields } from '../../domain/fields.ts';
import { codeIn } from '../../domain/is-code.ts';
import type { FileIndex } from '../../wiki-files/disk/file-index.ts';
import { isShippedPlugin, type Pack } from '../../wiki-files/kernel/plugin-packs.ts';

/** The titles of the notes and plugins that would run JavaScript when the wiki starts. */
export const findCode = (notes: Fields[]): string[] => [
  ...new Set(notes.filter((note) => codeIn(note).length > 0).map(({ title }) => title)),
];

/** For a wiki that the user has not trusted: fails with `wiki-untrusted` if it holds any code. */
export function refuseCode(packs: Pack[], shown: Fields[], index: FileIndex): void {
  const own = packs.flatMap(({ isOwn, notes }) => (isOwn ? notes : []));
  // Where a wiki holds a copy of a built-in plugin, what is shown is Rockpool's own.
  const builtIn = packs.flatMap(({ isBuiltIn, notes }) => (isBuiltIn ? notes : []));
  // Code in a file that another overrides would run as soon as a sync took that one away.
  const overridden = shown.flatMap(({ title }) => index.holders(title).slice(0, -1));
  const titles = findCode([
    ...own,
    ...overridden.map(({ fields }) => fields),
    ...shown.filter((note) => !builtIn.includes(note)),
  ]);
  if (titles.length > 0) throw new RockpoolError('wiki-untrusted', { titles: titles.slice(0, 10).join(', ') });
}

export const isModuleOrPlugin = (note: Fields): boolean =>
  note['module-type'] !== undefined || note['plugin-type'] !== undefined;

/** Whether a wiki has plugins or modules of its own, which may act in the worker without being asked. */
export const bringsModules = (packs: Pack[], shown: IteratorObject<Fields>): boolean =>
  packs.some(({ folder, isBuiltIn }) => !isBuiltIn && !(folder !== undefined && isShippedPlugin(folder))) ||
  shown.some(isModuleOrPlugin);
