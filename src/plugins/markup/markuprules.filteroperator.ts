import type { TiddlerSource } from '../../tiddlywiki/types.ts';
import type { Wiki } from '../../tiddlywiki/plugin-runtime.ts';
import { rulesIn } from './parser.ts';

/** `[<title>markuprules[]]` gives the names of the plugin's rules that apply in a note. */
export function markuprules(source: TiddlerSource, _operator: unknown, { wiki }: { wiki: Wiki }): string[] {
  const rules: string[] = [];
  source((_tiddler, title) => rules.push(...rulesIn(wiki, title)));
  return rules;
}
