import { fieldOf, isDraft, isSystemTitle, sameFields, withoutFields, type Fields } from './fields.ts';
import { charactersLost } from './text-change.ts';

const STAMPS = ['title', 'created', 'creator', 'modified', 'modifier'];
/** A text that loses this share of itself in one step has been replaced. */
const SHARE = 1 / 3;
/** One key takes one character. Settings, fields and drafts often swap a few words, and that is ordinary use. */
const LEAST = { note: 2, other: 40 };
const MEDIA = /^(?!image\/svg)((image|audio|video|font)\/|application\/pdf$)/;

function losesText(before: string | undefined, after: string | undefined, least: number): boolean {
  if (before === after) return false;
  const [old = '', fresh = ''] = [before, after].map((text) => text?.trim().toLowerCase());
  return charactersLost(old, fresh) >= Math.max(least, old.length * SHARE);
}

/** Whether two versions differ in more than their titles, and who wrote them when. */
export const differInContent = (a: Fields, b: Fields): boolean =>
  !sameFields(withoutFields(a, STAMPS), withoutFields(b, STAMPS));

/**
 * Whether `after` takes the place of `before` rather than editing it, for when its author does not say: it was created
 * at another time, it is another picture or file, or much of the old text or fields is gone.
 */
export function isReplacement(before: Fields, after: Fields): boolean {
  const isMedia = MEDIA.test(before.type ?? '');
  if (isDraft(before)) return !isMedia && losesText(before.text, after.text, LEAST.other);
  if (isSystemTitle(before.title)) return losesText(before.text, after.text, LEAST.other);
  const isAnother = before.created !== undefined && before.created !== after.created;
  const isOtherFile = isMedia && before.text !== after.text;
  const isUnlinked = before._canonical_uri !== undefined && before._canonical_uri !== after._canonical_uri;
  if (isAnother || isOtherFile || isUnlinked) return differInContent(before, after);
  const filled = Object.keys(before).filter((name) => before[name] && !STAMPS.includes(name));
  return (
    filled.filter((name) => fieldOf(after, name) === undefined).length > 1 ||
    filled.some((name) => losesText(before[name], fieldOf(after, name), name === 'text' ? LEAST.note : LEAST.other))
  );
}
