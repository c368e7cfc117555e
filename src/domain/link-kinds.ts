import { isSafeExternalUrl } from './external-url.ts';
import { fromTypedAddress } from './from-address.ts';

/** What following an address means. */
export type LinkKind =
  | { kind: 'web' | 'app' | 'refused' }
  /** Something that only its page holds, which can be saved but not handed on. */
  | { kind: 'content' }
  /** The wiki's own page. The title is empty if the link names no note. */
  | { kind: 'note'; title: string }
  /** A path in the wiki's folder, with `/` between its parts. */
  | { kind: 'in-wiki'; path: string }
  /** A path on this computer: absolute, or else from the wiki's folder or from `~`. */
  | { kind: 'file'; path: string }
  | { kind: 'program'; scheme: string };

export const WIKI_SCHEME = 'rockpool-wiki';
export const APP_SCHEME = 'rockpool-app';
/** The schemes that name a file. TidGi's wikis use `open:` as well. */
export const FILE_LINK = /^(?:file|open):/i;

/** They run a script or a program, install one, or mount another computer's disk, so no answer would make them safe. */
const NEVER = new RegExp(
  `^(?:${[
    'javascript|vbscript|jar|about|chrome.*|devtools|view-source|filesystem',
    'shell|res|mk|its|hcp|cmd|powershell|search|search-ms|ms-(?!word$|excel$|powerpoint$).*',
    'applescript|x-man-page|help|ghelp|man|info|exec|apt|appstream|snap|flatpak.*',
    'smb|cifs|afp|nfs|s?ftps?|(?:web)?davs?|fish|admin|trash|computer|recent|applications|desktop|disks?',
    // A path on Windows reads as an address whose scheme is its drive.
    '[a-z]',
    APP_SCHEME,
  ].join('|')})$`,
);

/** Null for a file on another computer: Windows would send it the user's password hash merely to look. */
function pathOfFileLink(link: string): string | null {
  const rest = fromTypedAddress(link.replace(FILE_LINK, '').replace(/[?#].*$/s, '')).replaceAll('\\', '/');
  const [, host = '', path = rest] = /^\/\/([^/]*)(.*)$/s.exec(rest) ?? [];
  const isLocal = ['', 'localhost'].includes(host.toLowerCase());
  if (!isLocal && !/^(?:\.\.?|~|[a-z]:)$/i.test(host)) return null;
  const whole = (isLocal ? path : host + path).replace(/^\/(?=[a-z]:\/)/i, '');
  return whole === '' || whole.startsWith('//') || whole.includes('\0') ? null : whole;
}

export function kindOfLink(link: string, workspaceId: string | null): LinkKind {
  if (FILE_LINK.test(link)) {
    const path = pathOfFileLink(link);
    return path === null ? { kind: 'refused' } : { kind: 'file', path };
  }
  const url = URL.parse(link);
  const scheme = url?.protocol.slice(0, -1) ?? '';
  if (!url || NEVER.test(scheme)) return { kind: 'refused' };
  if (isSafeExternalUrl(link)) return { kind: 'web' };
  if (scheme === 'rockpool' || scheme === 'tidgi') return { kind: 'app' };
  if (scheme === 'data' || scheme === 'blob') return { kind: 'content' };
  if (scheme !== WIKI_SCHEME) return { kind: 'program', scheme };
  if (url.host !== workspaceId) return { kind: 'refused' };
  const path = fromTypedAddress(url.pathname.slice(1));
  return path === '' ? { kind: 'note', title: fromTypedAddress(url.hash.slice(1)) } : { kind: 'in-wiki', path };
}
