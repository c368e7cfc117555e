import type { JobSource } from '../../../contracts/transfer-worker.ts';
import { RockpoolError } from '../../../domain/errors.ts';
import { anchorOf } from '../../../domain/heading-links.ts';
import { toMarkdown } from '../../../domain/static-html/markdown.ts';
import { NoteRenderer } from '../render/note-renderer.ts';
import type { Reporter } from '../reporter.ts';
import { openThrowaway } from '../throwaway-wiki.ts';
import { takeTargets } from './links.ts';
import { markdownAddress } from './machine-forms.ts';
import { assignSlugs } from './slugs.ts';
import { PATHS } from './addresses.ts';

/** One note's body, as it would be in a site of the whole wiki. Pictures keep their own addresses. */
export async function noteMarkdown(source: JobSource, title: string, reporter: Reporter): Promise<string> {
  const { $tw, notes } = await openThrowaway(source, { subWikis: true }, reporter);
  if (!$tw.wiki.getTiddler(title)) throw new RockpoolError('note-missing', { title });
  const note = new NoteRenderer($tw, reporter).body(title);
  const targets = takeTargets(note, {
    exists: (other) => $tw.wiki.getTiddler(other) !== undefined,
    toNote: (other, heading) =>
      notes.has(other) ? { kind: 'page', title: other, id: heading && `#${anchorOf(heading)}` } : undefined,
    toFile: (url) => (/^(?!data:)[a-z][a-z\d+.-]*:/i.test(url.replace(/\s/g, '')) ? undefined : { kind: 'web', url }),
  });
  const site = { baseUrl: undefined, slugs: assignSlugs([title, ...notes.keys()]) };
  const from = PATHS.markdown(site.slugs.get(title) ?? '');
  return toMarkdown(note.content, (tag) => markdownAddress(site, title, from, targets.get(tag)));
}
