import { isSystemTitle, type Fields } from '../../domain/fields.ts';
import { isCode } from '../../domain/is-code.ts';
import { keepCodeInert } from '../../tiddlywiki/patches/inert-code.ts';
import type { Tiddler, TiddlyWiki } from '../../tiddlywiki/types.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import {
  isOverride,
  keepWikitextInert,
  operatorsOf,
  SYSTEM_TAG,
  tagsOf,
  type FilterOperator,
} from '../../tiddlywiki/patches/inert-wikitext.ts';
import { OPERATORS, safePlugin } from './safe-plugin.ts';

const mapping =
  (pick: (tiddler: Tiddler) => string | string[]): FilterOperator =>
  (source) => {
    const results: string[] = [];
    source((tiddler) => tiddler && results.push(...[pick(tiddler)].flat()));
    return results;
  };

/** Has a view start with nothing of the wiki's own running. Call it between loading the kernel and starting it. */
export function enterSafeMode($tw: TiddlyWiki, mirror: WikiMirror, safePacks: Fields[], story: string[]): void {
  const isStored = (title: string): boolean => mirror.stored(title) !== null;
  const isSupplied = (title: string): boolean =>
    !isStored(title) && (title.startsWith('$:/temp/') || safePacks.some((safe) => safe.title === title));
  const isLeftOut = (tiddler: Tiddler): boolean => {
    const { fields } = tiddler;
    const wouldRun =
      'module-type' in fields ||
      'plugin-type' in fields ||
      tagsOf(tiddler).some((tag) => tag.startsWith(SYSTEM_TAG)) ||
      isOverride($tw, fields.title) ||
      (isSystemTitle(fields.title) && isCode(tiddler.getFieldStrings()));
    return wouldRun && !('draft.of' in fields) && !isSupplied(fields.title);
  };
  const hookIn = (): void => {
    keepWikitextInert($tw);
    Object.assign(operatorsOf($tw), {
      [OPERATORS.ownText]: mapping((tiddler) => tiddler.getFieldStrings().text ?? ''),
      [OPERATORS.leftOut]: mapping((tiddler) => (isLeftOut(tiddler) ? tiddler.fields.title : [])),
    });
    // This makes the parser ignore which of its rules the wiki turns off. Set earlier, it would rename overrides.
    Object.assign($tw, { safeMode: true });
  };

  // The kernel makes its store only when it boots.
  $tw.hooks.addHook('th-boot-tiddlers-loaded', () => {
    keepCodeInert($tw, safePacks, isStored);
    $tw.wiki.addTiddler(safePlugin([...new Set(story)]));
  });
  $tw.modules.define('$:/rockpool/safe-mode', 'startup', {
    name: 'rockpool-safe-mode',
    after: ['load-modules'],
    before: ['startup'],
    synchronous: true,
    startup: hookIn,
  });
}
