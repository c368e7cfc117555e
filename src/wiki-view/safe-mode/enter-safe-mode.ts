import { isDraft, type Fields } from '../../domain/fields.ts';
import { isCode } from '../../domain/is-code.ts';
import { keepCodeInert } from '../../tiddlywiki/inert-code.ts';
import type { Tiddler, TiddlyWiki } from '../../tiddlywiki/types.ts';
import type { WikiMirror } from '../../tiddlywiki/wiki-mirror.ts';
import { isOverride, keepWikitextInert, operatorsOf, SYSTEM_TAG, type FilterOperator } from './inert-wikitext.ts';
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
  const isLeftOut = (note: Fields): boolean => {
    const { title, tags = '' } = note;
    const isSupplied = title.startsWith('$:/temp/') || safePacks.some((safe) => safe.title === title);
    if (isDraft(note) || (isSupplied && !isStored(title))) return false;
    return (
      isCode(note) ||
      'module-type' in note ||
      'plugin-type' in note ||
      tags.includes(SYSTEM_TAG) ||
      isOverride($tw, title)
    );
  };
  const hookIn = (): void => {
    keepWikitextInert($tw);
    Object.assign(operatorsOf($tw), {
      [OPERATORS.ownText]: mapping((tiddler) => tiddler.getFieldStrings().text ?? ''),
      [OPERATORS.leftOut]: mapping((tiddler) => (isLeftOut(tiddler.getFieldStrings()) ? tiddler.fields.title : [])),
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
