import type { Session } from 'electron';
import { combineLatest } from 'rxjs';
import { APP_SCHEME, WIKI_SCHEME } from '../../domain/link-kinds.ts';
import { dictionariesFor } from '../../services/app/spelling.ts';
import type { Desktop, ElectronApi } from './electron-api.ts';

const PERMITTED = ['clipboard-sanitized-write', 'fullscreen'];

/** The address of the app's own page, or of a wiki's. */
export const homeOf = (workspaceId: string | null): string =>
  workspaceId === null ? `${APP_SCHEME}://app/` : `${WIKI_SCHEME}://${workspaceId}/`;

/** Must run once, before the app is ready. */
export function registerSchemes({ protocol }: ElectronApi): void {
  const privileges = { standard: true, secure: true, supportFetchAPI: true, stream: true, codeCache: true };
  protocol.registerSchemesAsPrivileged([APP_SCHEME, WIKI_SCHEME].map((scheme) => ({ scheme, privileges })));
}

/**
 * Chromium fetches a dictionary from Google for each of a session's languages, even while checking is off. So every
 * session, Electron's default one too, has no language until the user has agreed to that.
 */
export function guardSpelling({ electron, rockpool: { preferences } }: Desktop): void {
  electron.app.on('session-created', (session) => {
    const choices$ = combineLatest([
      preferences.watch$('spellcheck'),
      preferences.watch$('downloadDictionaries'),
      preferences.watch$('activeLanguage'),
    ]);
    choices$.subscribe(([isOn, mayDownload, language]) => {
      const wanted = isOn && mayDownload ? [...electron.app.getPreferredSystemLanguages(), language] : [];
      session.setSpellCheckerLanguages(dictionariesFor(wanted, session.availableSpellCheckerLanguages));
      session.setSpellCheckerEnabled(isOn);
    });
  });
}

/** The app and each wiki have a session of their own, in which no other's address exists. */
export function createSession(
  { electron, rockpool }: Desktop,
  workspaceId: string | null,
  windowOf: (contents: Electron.WebContents) => string,
  turnOf: (url: string) => Promise<void> | undefined,
): Session {
  const session = electron.session.fromPartition(`persist:${workspaceId ?? 'app'}`);
  session.protocol.handle(workspaceId === null ? APP_SCHEME : WIKI_SCHEME, async (request) => {
    await turnOf(request.url);
    const isGone = workspaceId !== null && !rockpool.workspaces.find(workspaceId);
    if (isGone || !request.url.startsWith(homeOf(workspaceId))) return new Response(null, { status: 404 });
    return (workspaceId === null ? rockpool.pages.app : rockpool.pages.wiki(workspaceId))(request);
  });
  session.setPermissionRequestHandler((contents, permission, answer, details) => {
    answer(PERMITTED.includes(permission));
    // A frame in a note has followed a link to another program.
    if ('externalURL' in details && details.externalURL)
      void rockpool.links.open(details.externalURL, { workspaceId, windowId: windowOf(contents) });
  });
  session.setPermissionCheckHandler((_contents, permission) => PERMITTED.includes(permission));
  session.on('will-download', (_event, item, contents) => {
    const windowId = windowOf(contents);
    item.setSaveDialogOptions({ title: rockpool.preferences.translator.t('app.saveAs') });
    item.once('done', (_done, state) => {
      if (state !== 'interrupted') return;
      const details = { name: item.getSavePath() || item.getFilename() };
      rockpool.windows.tellWindow(windowId, { type: 'show-error', error: { code: 'link-not-saved', details } });
    });
  });
  return session;
}
