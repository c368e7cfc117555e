import { reasonOf } from '../../../domain/errors.ts';
import { WIKITEXT } from '../../../domain/fields.ts';
import { anchorOf } from '../../../domain/heading-links.ts';
import { markLanguages } from '../../../tiddlywiki/patches/code-languages.ts';
import type { TiddlyWiki, Widget } from '../../../tiddlywiki/types.ts';
import { WITH_GLOBALS } from '../../../wiki-files/kernel/render-note.ts';
import type { Reporter } from '../reporter.ts';
import { cleanRendered } from './clean-rendered.ts';
import { eachTag, oneLine, textOf, type Content } from '../../../domain/static-html/html.ts';

export interface RenderedNote {
  content: Content[];
  /** The ids of its elements. */
  ids: Set<string>;
}

/** Makes ids unique, and gives one to each heading that the wiki left without. */
function settleIds(content: Content[]): Set<string> {
  const ids = new Set<string>();
  eachTag(content, ({ attributes }) => {
    if (attributes.id && !ids.has(attributes.id)) ids.add(attributes.id);
    else delete attributes.id;
  });
  const counts = new Map<string, number>();
  eachTag(content, (tag) => {
    if (tag.attributes.id !== undefined || !/^h[1-6]$/.test(tag.name)) return;
    const base = `#${anchorOf(textOf(tag))}`;
    let id = base;
    while (ids.has(id)) id = `${base}-${counts.set(base, (counts.get(base) ?? 1) + 1).get(base)}`;
    ids.add((tag.attributes.id = id));
  });
  return ids;
}

/** Renders notes with TiddlyWiki. The wiki's global macros are imported once, which is most of a short note's cost. */
export class NoteRenderer {
  readonly #$tw: TiddlyWiki;
  readonly #reporter: Reporter;
  readonly #globals: Widget;
  readonly #body: unknown;

  constructor($tw: TiddlyWiki, reporter: Reporter) {
    this.#$tw = $tw;
    this.#reporter = reporter;
    markLanguages($tw);
    const parser = $tw.wiki.parseText(WIKITEXT, `${WITH_GLOBALS}<$let tv-config-static="yes"/>\n\n`);
    let widget = $tw.wiki.makeWidget(parser, { document: $tw.fakeDocument, parentWidget: $tw.rootWidget });
    widget.render($tw.fakeDocument.createElement('div'), null);
    while (widget.children?.[0]) widget = widget.children[0];
    this.#globals = widget;
    this.#body = $tw.wiki.parseText(WIKITEXT, '<$transclude $mode="block"/>\n\n');
  }

  body(title: string): RenderedNote {
    const content = this.#render(this.#body, title);
    return { content, ids: settleIds(content) };
  }

  /** A field such as `caption`, which is wikitext, as one line of plain text. */
  plain(title: string, wikitext: string | undefined): string {
    if (!wikitext || /^[\p{L}\p{N} ]*$/u.test(wikitext)) return oneLine(wikitext ?? '');
    const parser = this.#$tw.wiki.parseText(WIKITEXT, wikitext, { parseAsInline: true });
    return oneLine(this.#render(parser, title).map(textOf).join(''));
  }

  #render(parser: unknown, title: string): Content[] {
    const { wiki, fakeDocument: document } = this.#$tw;
    const container = document.createElement('div');
    const variables = { currentTiddler: title, storyTiddler: title };
    try {
      wiki.makeWidget(parser, { document, parentWidget: this.#globals, variables }).render(container, null);
      return cleanRendered(container);
    } catch (error) {
      // Its source is no substitute: comments and unused definitions in it were never meant to be seen.
      this.#reporter.warn('publish-render-failed', { title, reason: reasonOf(error) });
      return [];
    }
  }
}
