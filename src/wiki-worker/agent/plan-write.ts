import type { NoteEdit, Write } from '../../contracts/agent-worker.ts';
import { noSuchNote, refusal } from '../../domain/agent/refusal.ts';
import { relink } from '../../domain/agent/relink.ts';
import { CONFLICT_OF } from '../../domain/conflict-copy.ts';
import { isDraft, isLocalTitle, isViewState, sameFields, toFields, type Fields } from '../../domain/fields.ts';
import { formatTitleList } from '../../domain/title-list.ts';

/** The notes that a write may know of. */
export interface Writable {
  get(title: string): Fields | null;
  all(): Iterable<Fields>;
  isHidden(title: string): boolean;
  /** The folder of the sub-wiki that holds it. */
  homeOf(title: string): string | undefined;
  /** The time, as TiddlyWiki writes it. */
  now: string;
}

/** These tie a note to another, and would carry it into that note's sub-wiki. */
const RESERVED_FIELDS = ['title', 'draft.of', 'draft.title', CONFLICT_OF];

const USES: Record<Write['operation'], (keyof Write)[]> = {
  create: ['text', 'tags', 'fields'],
  'set-fields': ['text', 'tags', 'fields'],
  edit: ['oldText', 'newText', 'replaceAll'],
  rename: ['newTitle'],
  delete: [],
};

export function requireFreeTitle(wiki: Pick<Writable, 'get' | 'isHidden'>, title: string): void {
  const name = JSON.stringify(title);
  const isOdd = title !== title.trim() || /\p{Cc}/u.test(title) || isLocalTitle(title) || isViewState(title);
  if (isOdd || wiki.isHidden(title)) throw refusal(`The title ${name} cannot be used. Choose another.`);
  if (wiki.get(title)) throw refusal(`A note titled ${name} exists already. Edit it, or choose another title.`);
}

function withFields(note: Fields, { text, tags, fields = {} }: Write): Fields {
  const reserved = RESERVED_FIELDS.find((name) => Object.hasOwn(fields, name) && fields[name] !== note[name]);
  if (reserved) throw refusal(`The field ${reserved} cannot be set.`);
  const given = Object.entries(fields).map(([name, value]) => [name, value ?? undefined] as const);
  const all = new Map([...Object.entries(note), ...given]);
  if (text !== undefined) all.set('text', text);
  if (tags) all.set('tags', tags.length > 0 ? formatTitleList(tags) : undefined);
  return toFields(all);
}

function withEditedText(note: Fields, { oldText, newText, replaceAll }: Write): Fields {
  if (oldText === undefined || newText === undefined) throw refusal('An edit needs oldText and newText.');
  const text = note.text ?? '';
  // A model writes line feeds, whatever the note has.
  const isCrLf = text.includes('\r\n') && !text.includes(oldText);
  const likeNote = (part: string): string => (isCrLf ? part.replace(/\r?\n/g, '\r\n') : part);
  const parts = text.split(likeNote(oldText));
  if (parts.length === 1) throw refusal('oldText is not in the note. Read the note, and copy the text exactly.');
  if (parts.length > 2 && !replaceAll)
    throw refusal(`oldText occurs ${parts.length - 1} times. Give more of the text around it, or set replaceAll.`);
  return { ...note, text: parts.join(likeNote(newText)) };
}

function renamed(wiki: Writable, note: Fields, to: string | undefined): NoteEdit[] {
  if (to === undefined) throw refusal('A rename needs newTitle.');
  if (/[|[\]{}]/.test(to)) throw refusal('Links cannot name a title with any of | [ ] { }. Choose another.');
  requireFreeTitle(wiki, to);
  const edits = [{ before: note, after: { ...(relink(note, note.title, to) ?? note), title: to } }];
  for (const before of wiki.all()) {
    const after = before.title === note.title || isDraft(before) ? undefined : relink(before, note.title, to);
    if (after) edits.push({ before, after });
  }
  return edits;
}

function editsOf(wiki: Writable, write: Write): NoteEdit[] {
  const { operation, title } = write;
  if (operation === 'create') {
    requireFreeTitle(wiki, title);
    return [{ before: null, after: withFields({ title, created: wiki.now, text: '' }, write) }];
  }
  const before = wiki.get(title);
  if (!before) throw noSuchNote(title);
  if (isDraft(before)) throw refusal('This is a draft that the user has open.');
  if (operation === 'rename') return renamed(wiki, before, write.newTitle);
  if (operation === 'delete') return [{ before, after: null, home: wiki.homeOf(title) }];
  const after = operation === 'edit' ? withEditedText(before, write) : withFields(before, write);
  if (sameFields(before, after)) throw refusal('That would change nothing.');
  return [{ before, after }];
}

/** The edits that a write comes to. */
export function planWrite(wiki: Writable, write: Write): NoteEdit[] {
  const used = ['operation', 'title', ...USES[write.operation]];
  // Some models fill in every argument, so only one that says something is a mistake.
  const says = (value: unknown): boolean => Boolean(value) && !['[]', '{}'].includes(JSON.stringify(value));
  const [stray] = Object.entries(write).find(([name, value]) => !used.includes(name) && says(value)) ?? [];
  if (stray) throw refusal(`The operation ${write.operation} takes no ${stray}.`);
  return editsOf(wiki, write).map(({ after, ...edit }) => ({
    ...edit,
    after: after && { ...after, modified: wiki.now },
  }));
}
