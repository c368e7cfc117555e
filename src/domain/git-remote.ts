import { RockpoolError } from './errors.ts';
import { fromAddress } from './from-address.ts';

export interface RemoteAddress {
  kind: 'http' | 'ssh' | 'path' | 'other';
  /** The address with no secret in it, which may be shown and stored. */
  url: string;
  /** The password or token that the address held. */
  secret?: string;
}

const LONGEST_ADDRESS = 2000;
/** Forges let a token stand in the place of the user's name. */
const LOOKS_LIKE_TOKEN = /^(gh[pousr]_|github_pat_|glpat-)|^[0-9a-f]{32,}$/;

/** Tells what kind of remote an address names, as git would, and takes any secret out of it. */
export function readRemote(address: string): RemoteAddress {
  const web = /^(https?:\/\/)(?:([^/]*)@)?(.*)$/is.exec(address);
  if (web) {
    const [, scheme = '', login = '', rest = ''] = web;
    const [user = '', ...password] = login.split(':');
    const isToken = LOOKS_LIKE_TOKEN.test(user);
    const secret = fromAddress(isToken ? user : password.join(':')) || undefined;
    return { kind: 'http', url: `${scheme.toLowerCase()}${user && !isToken ? `${user}@` : ''}${rest}`, secret };
  }
  if (/^ssh:\/\//.test(address)) return { kind: 'ssh', url: address.replace(/^(ssh:\/\/[^/:@]*):[^/]*@/, '$1@') };
  if (address.startsWith('file://')) return { kind: 'path', url: address };
  if (/^[\w+.-]+(::|:\/\/)/.test(address)) return { kind: 'other', url: address.replace(/\/\/[^/]*@/, '//') };
  return { kind: /^[^/\\]{2,}:/.test(address) ? 'ssh' : 'path', url: address };
}

/** For an address that was typed, or read from a wiki's file. Git would run a program for some of those refused. */
export function checkRemote(text: string): RemoteAddress {
  const remote = readRemote(text.trim().replace(/^git clone\s+/, ''));
  const { kind, url } = remote;
  const isSound =
    kind !== 'other' &&
    url.length <= LONGEST_ADDRESS &&
    !/^$|^(ssh:\/\/)?-|\p{Cc}/u.test(url) &&
    (kind !== 'http' || (URL.canParse(url) && !/\s/.test(url)));
  if (!isSound) throw new RockpoolError('git-address-invalid');
  return remote;
}

/** The name that a clone's folder gets unless the user gives another. */
export function repositoryName(address: string): string {
  const last = readRemote(address.trim())
    .url.replace(/[/\\]*(\.git)?[/\\]*$/, '')
    .split(/[/\\:@]/)
    .at(-1);
  return fromAddress(last ?? '');
}

/** Blanks logins in addresses, and a known secret wherever it stands. */
export function withoutSecrets(text: string, secret: string | undefined): string {
  const bare = text.replace(/(\w+:\/\/)[^/\s]*@/g, '$1');
  return secret ? bare.replaceAll(secret, '[secret]') : bare;
}
