import { CONFLICT_RECORD } from './conflict-record.ts';
import { isSystemTitle, toFields, withoutFields, type Fields } from './fields.ts';
import { formatTitleList, parseTitleList } from './title-list.ts';

export const CONFLICT_OF = 'conflict-of';

/** Fields that would make the copy run as code or pose as a draft. The copy holds them under a prefix. */
const ACTIVE_FIELDS = ['module-type', 'plugin-type', 'draft.of', 'draft.title', 'library'];
const PREFIX = 'conflict-';
const HELD_TAGS = `${PREFIX}tags`;

/** A system tag would put the copy to work beside its note: as a macro, a stylesheet, a start-up action or raw markup. */
function withoutSystemTags({ tags }: Fields): Partial<Fields> {
  const all = parseTitleList(tags);
  const plain = all.filter((tag) => !isSystemTitle(tag));
  return plain.length === all.length ? {} : { tags: formatTitleList(plain), [HELD_TAGS]: tags };
}

/** The losing side of a conflict over the note `title`, as a note of its own. */
export function makeConflictCopy(losing: Fields, title: string, isTaken: (title: string) => boolean): Fields {
  let number = 1;
  while (isTaken(`${title} (conflict ${number})`)) number++;
  const inert = toFields(
    Object.entries(losing).map(([name, value]) => [ACTIVE_FIELDS.includes(name) ? PREFIX + name : name, value]),
  );
  return { ...inert, ...withoutSystemTags(losing), title: `${title} (conflict ${number})`, [CONFLICT_OF]: title };
}

/** The note that a conflict copy stands for. */
export function fromConflictCopy(copy: Fields): Fields {
  const restore = (name: string): string => ACTIVE_FIELDS.find((active) => PREFIX + active === name) ?? name;
  const fields = toFields(
    Object.entries(withoutFields(copy, [CONFLICT_OF, CONFLICT_RECORD, HELD_TAGS])).map(([name, value]) => [
      restore(name),
      value,
    ]),
  );
  return { ...fields, ...toFields([['tags', copy[HELD_TAGS]]]), title: copy[CONFLICT_OF] ?? copy.title };
}
