import type { Fields } from '../fields.ts';
import { isCode } from '../is-code.ts';

/** Notes that switch plugins and sandboxes on and off, steer where files go, or replace a part of the core. */
const STEERING_TITLE = /^\$:\/(config|core|library|plugins|themes|languages)(\/|$)/;
/** System tags make a note a start-up action, a global macro, a stylesheet or a part of every page. */
const SYSTEM_TAG = /\$:\/tags\//;
/** Markup that runs a script or an action from inside an ordinary note. */
const ACTIVE_MARKUP =
  /<(script|iframe|frame|object|embed)\b|<\$(action-|genesis|eventcatcher|messagecatcher)|<\$button\b[^>]*\b(set\w*|message|actions)\s*=|\bjavascript:\S/i;
const ACTIVE_TYPES = ['application/javascript', 'text/html'];

function isActive(note: Fields): boolean {
  return (
    isCode(note) ||
    note['module-type'] !== undefined ||
    note['plugin-type'] !== undefined ||
    ACTIVE_TYPES.includes(note.type ?? '') ||
    STEERING_TITLE.test(note.title) ||
    SYSTEM_TAG.test(note.tags ?? '') ||
    Object.values(note).some((value) => ACTIVE_MARKUP.test(value ?? ''))
  );
}

/** Whether a write makes, changes or removes something that runs, or that decides what runs. */
export const touchesCode = ({ before, after }: { before: Fields | null; after: Fields | null }): boolean =>
  [before, after].some((note) => note !== null && isActive(note));
