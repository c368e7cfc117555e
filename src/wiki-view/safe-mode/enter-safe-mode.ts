import { isSystemTitle, type Fields } from '../../domain/fields.ts';
import { isCode } from '../../domain/is-code.ts';
import { afterModules } from '../../tiddlywiki/core-modules.ts';
import { keepCodeInert } from '../../tiddlywiki/patches/inert-code.ts';
import { isOverride, keepWikitextInert, SYSTEM_TAG, tagsOf } from '../../tiddlywiki/patches/inert-wikitext.ts';
import type { FilterOperator, Tiddler, TiddlyWiki } from '../../tiddlywiki/types.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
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
  $tw.modules.define('$:/rockpool/safe-operators', 'filteroperator', {
    [OPERATORS.ownText]: mapping((tiddler) => tiddler.getFieldStrings().text ?? ''),
    [OPERATORS.leftOut]: mapping((tiddler) => (isLeftOut(tiddler) ? tiddler.fields.title : [])),
  });

  // The kernel makes its store only when it boots.
  $tw.hooks.addHook('th-boot-tiddlers-loaded', () => {
    keepCodeInert($tw, safePacks, isStored);
    $tw.wiki.addTiddler(safePlugin([...new Set(story)]));
  });
  afterModules($tw, 'safe-mode', () => keepWikitextInert($tw));
}
