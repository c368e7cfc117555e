// The entry of the app's own windows.
import { createRoot } from 'react-dom/client';
import { firstValueFrom } from 'rxjs';
import type { AppContracts } from '../contracts/app.ts';
import { mayMoveKeyboard } from '../domain/shortcuts.ts';
import { loadTranslator } from '../localization/load-translator.ts';
import { keepLinked } from '../page-link/link.ts';
import { openChannel } from '../page-link/open-channel.ts';
import { reportKeys } from '../page-link/shortcut-keys.ts';
import { App } from './app.tsx';

const query = { window: crypto.randomUUID(), kind: new URLSearchParams(location.search).get('kind') ?? 'main' };
const link = keepLinked<AppContracts>((onQuit) => openChannel(query, onQuit));
reportKeys(link.services.page, mayMoveKeyboard);
const [info, preferences] = await Promise.all([
  link.services.window.info(),
  firstValueFrom(link.services.preferences.state$()),
]);
const translator = await loadTranslator(preferences.activeLanguage);

createRoot(document.getElementById('root') as HTMLElement).render(
  <App link={link} info={info} firstPreferences={preferences} translator={translator} />,
);
