import { RockpoolError } from './errors.ts';
import { fromTypedAddress } from './from-address.ts';

export interface DeepLink {
  scheme: 'rockpool' | 'tidgi';
  /** An id or a name. Null in a link to the app's own preferences. */
  workspace: string | null;
  /** Whether `workspace` can only be a name. */
  byName: boolean;
  note: string | null;
  /** The section of the preferences; empty for the first. */
  preferences: string | null;
}

const LONGEST_LINK = 8192;

export const isLink = (argument: string): boolean => /^[a-z][a-z0-9+.-]+:\/\//i.test(argument);

function noteIn(fragment: string): string | null {
  const title = fromTypedAddress(fragment.replace(/^:/, ''));
  // After `#:`, TiddlyWiki brackets a title that holds a space.
  return (fragment.startsWith(':') ? (/^\[\[(.*)\]\]$/s.exec(title)?.[1] ?? title) : title) || null;
}

/** Not by `URL`, which would treat a workspace's name as a host name. */
export function parseDeepLink(link: string): DeepLink {
  const invalid = new RockpoolError('link-invalid', { link: link.slice(0, 200) });
  const match =
    link.length > LONGEST_LINK ? null : /^(rockpool|tidgi):\/\/([^?#]+)(?:\?[^#]*)?(?:#(.*))?$/is.exec(link);
  if (!match) throw invalid;
  const [, scheme = '', path = '', fragment = ''] = match;
  const parts = path.replace(/\/+$/, '').split('/').map(fromTypedAddress);
  const byName = parts[0] === 'w' && parts.length > 1;
  const workspace = parts[0]?.toLowerCase() === 'preferences' ? null : (parts.splice(0, byName ? 2 : 1).at(-1) ?? '');
  const [page, section = '', ...extra] = parts;
  if (workspace === '' || extra.length > 0 || (page !== undefined && page.toLowerCase() !== 'preferences'))
    throw invalid;
  return {
    scheme: scheme.toLowerCase() as DeepLink['scheme'],
    workspace,
    byName,
    note: page === undefined ? noteIn(fragment) : null,
    preferences: page === undefined ? null : section,
  };
}

/** Brackets and quotes are encoded too, so that the link survives in Markdown and in a terminal. */
export function linkTo(workspaceId: string, note?: string): string {
  const encoded = encodeURIComponent(note?.toWellFormed() ?? '').replace(
    /[!'()*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
  return `rockpool://${workspaceId}/${encoded && `#${encoded}`}`;
}
