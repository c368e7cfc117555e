import type { Change, ChangeList, Job } from '../../contracts/git-thread.ts';

const LONGEST_SUBJECT = 72;
const MOST_LINES = 100;

function oneLine(text: string, longest: number): string {
  const characters = [
    ...text
      .slice(0, 4 * longest)
      .replace(/[\p{Cc}\s]+/gu, ' ')
      .trim(),
  ];
  return characters.length > longest ? `${characters.slice(0, longest - 1).join('')}…` : characters.join('');
}

const nameOf = ({ kind, name, before }: Change): string => (kind === 'renamed' ? `${before?.title} → ${name}` : name);

/** As many names as fit, each verb once, and then how many are left. */
function subjectFor({ changes, more }: ChangeList, wording: Job['wording']): string {
  const naming = (count: number): string => {
    const groups = [...Map.groupBy(changes.slice(0, count), ({ kind }) => kind)];
    const text = groups.map(([kind, group]) => `${wording[kind]} ${group.map(nameOf).join(', ')}`).join('; ');
    const left = changes.length - count + more;
    return left > 0 ? `${oneLine(text, count === 1 ? LONGEST_SUBJECT - 10 : Infinity)} (+${left})` : text;
  };
  let count = 1;
  while (count < changes.length && naming(count + 1).length <= LONGEST_SUBJECT) count++;
  return naming(count);
}

/** A first line that names the changed notes, and below it a line for each unless that would only repeat it. */
export function commitMessage(list: ChangeList, { wording, subject }: Pick<Job, 'wording' | 'subject'>): string {
  const first =
    oneLine(subject ?? '', LONGEST_SUBJECT) || oneLine(subjectFor(list, wording), LONGEST_SUBJECT) || wording.edited;
  const lines = list.changes
    .slice(0, MOST_LINES)
    .map((change) => oneLine(`${wording[change.kind]} ${nameOf(change)}`, 200));
  const left = list.changes.length - lines.length + list.more;
  const body = [...lines, ...(left > 0 ? [`(+${left})`] : [])].join('\n');
  return body === first || body === '' ? `${first}\n` : `${first}\n\n${body}\n`;
}
