import { coreWidget } from '../core-modules.ts';
import type { FakeNode, TiddlyWiki } from '../types.ts';
import { wrap } from './patch.ts';

interface CodeBlockWidget {
  language?: string;
  domNodes: FakeNode[];
  render(...args: unknown[]): void;
}

/** TiddlyWiki forgets a code block's language unless the highlight plugin is there. */
export function markLanguages($tw: TiddlyWiki): void {
  wrap(coreWidget<CodeBlockWidget>($tw, 'codeblock').prototype, 'render', function (next, ...args) {
    next.apply(this, args);
    const language = this.language?.replace(/^.*\/(x-|vnd\.)?/, '');
    const attributes = this.domNodes[0]?.attributes;
    if (language && attributes) attributes.class = `language-${language} ${attributes.class ?? ''}`.trim();
  });
}
