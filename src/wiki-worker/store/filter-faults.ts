// TiddlyWiki gives a filter's error as its result, which must never be taken for a path or for a match.
import { reasonOf } from '../../domain/errors.ts';
import type { Wiki } from '../../tiddlywiki/types.ts';

export interface FilterFault {
  line: number;
  filter: string;
  reason: string;
}

interface Step {
  operator: string;
  suffix?: string;
  operands: { text?: string; indirect?: boolean; variable?: boolean }[];
}

const PROBE = 'probe';
/** The operators that answer a wrong operand or suffix with an error's text. */
const CHECKED = ['is', 'regexp', 'format'];

const shortened = (name: string): string[] => [
  name,
  ...[...name].map((_, at) => name.slice(0, at) + name.slice(at + 1)),
];

/** An unknown operator tests the field of its name. It is a slip if no note has that field, and an operator is spelt nearly so. */
function misspelling(wiki: Wiki, name: string): string | undefined {
  if (/^\s|\]/.test(name)) return `${name}[…]`;
  const near = new Set(name.length < 4 || name === 'text' ? [] : shortened(name.toLowerCase()));
  const meant = Object.keys(wiki.getFilterOperators()).find((known) => shortened(known).some((form) => near.has(form)));
  const isField = (): boolean => wiki.filterTiddlers(`[has:field[${name}]limit[1]]`).length > 0;
  return meant === undefined || isField() ? undefined : `${name} → ${meant}?`;
}

function faultOfStep(wiki: Wiki, { operator, suffix, operands: [operand] }: Step): string | undefined {
  if (!Object.hasOwn(wiki.getFilterOperators(), operator)) return misspelling(wiki, operator);
  if (!CHECKED.includes(operator) || operand?.indirect || operand?.variable) return undefined;
  const alone = `[${operator}${suffix ? `:${suffix}` : ''}[${operand?.text ?? ''}]]`;
  const [result] = wiki.filterTiddlers(alone, null, wiki.makeTiddlerIterator([PROBE]));
  const isError =
    operator === 'format' ? result === wiki.getTiddlerText('$:/language/Error/FormatFilterOperator') : result !== PROBE;
  return isError ? result : undefined;
}

function faultOf(wiki: Wiki, filter: string): string | undefined {
  try {
    for (const { namedPrefix, operators } of wiki.parseFilter(filter) as {
      namedPrefix?: string;
      operators: Step[];
    }[]) {
      if (namedPrefix && !Object.hasOwn(wiki.getFilterRunPrefixes(), namedPrefix))
        return wiki.getTiddlerText('$:/language/Error/FilterRunPrefix');
      const fault = operators.map((step) => faultOfStep(wiki, step)).find(Boolean);
      if (fault) return fault;
    }
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}

/** What is wrong with filters that are written one a line. */
export function filterFaults(wiki: Wiki, filters: string): FilterFault[] {
  return filters.split('\n').flatMap((filter, index) => {
    const reason = faultOf(wiki, filter);
    return reason === undefined ? [] : [{ line: index + 1, filter: filter.trim(), reason }];
  });
}
