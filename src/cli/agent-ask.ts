import type { Message } from '../contracts/agent-messages.ts';
import { providerSchema, type AgentSettings } from '../contracts/agent-settings.ts';
import type { CommandContracts, TurnNews, TurnRequest } from '../contracts/instance.ts';
import { hasCode, reasonOf, RockpoolError, wordError } from '../domain/errors.ts';
import type { Remote } from '../ipc/contract.ts';
import { ConversationStore } from '../services/agent/store/conversation-store.ts';
import { readSecret, secretNameOf } from '../services/agent/stored-settings.ts';
import { readAppSettings } from '../services/agent/terminal/beside-the-app.ts';
import { TerminalTurn } from '../services/agent/terminal/terminal-turn.ts';
import { connectToApp } from '../services/instance/instance.ts';
import { Logs } from '../services/logs/logs.ts';
import type { Places } from '../services/places.ts';
import { Secrets } from '../services/secrets/secrets.ts';
import { realPath } from '../storage/paths.ts';
import { readWikiFolders } from '../storage/wiki-info.ts';
import { answerInTerminal, printable } from './agent-prompts.ts';
import { print, tell, toStandardError } from './terminal.ts';

/** The provider that the environment names, unless the app's own is to be used. */
function providerInEnvironment({ defaultModel }: AgentSettings): TurnRequest['own'] {
  const {
    ROCKPOOL_AI_BASE_URL: baseUrl,
    ROCKPOOL_AI_MODEL: modelId,
    ROCKPOOL_AI_KEY: key,
    ROCKPOOL_AI_CONTEXT: size,
  } = process.env;
  if (!baseUrl && !modelId && defaultModel) return undefined;
  const provider = providerSchema.safeParse({
    id: 'environment',
    name: URL.parse(baseUrl ?? '')?.host,
    kind: 'openai-compatible',
    baseUrl,
    models: [{ id: modelId, contextTokens: size ? Number(size) : undefined }],
  }).data;
  if (!provider) throw new RockpoolError('agent-no-provider');
  return { provider, key: key?.trim() || undefined };
}

/** Shows a turn's progress and puts its questions to the user, wherever it runs. Gives its messages. */
async function attend(
  turn: TerminalTurn | Remote<CommandContracts['turn']>,
  request: TurnRequest,
  isYes: boolean,
): Promise<Message[]> {
  const over = new AbortController();
  // If the app has gone, the stream says so.
  const stop = (): void => void turn.stop().catch(() => undefined);
  let asking: Promise<unknown> = Promise.resolve();
  let messages: Message[] = [];
  const show = (news: TurnNews): void => {
    if (news.type === 'log') toStandardError.log('info', news.text);
    else if (news.type === 'retry') tell(`${printable(wordError(news.error))} Trying again.`);
    else if (news.type === 'ended') messages = news.messages;
    else if (news.type === 'called') {
      const { name, input, state, text } = news.message;
      const outcome = state === 'done' ? 'done' : text.split('\n')[0];
      tell(printable(`${name} ${input.replace(/\s+/g, ' ').slice(0, 120)}: ${outcome}`));
    } else {
      const { conversationId, message } = news;
      asking = asking
        .then(async () => turn.answer(conversationId, message.id, await answerInTerminal(message, isYes, over.signal)))
        // The turn has been stopped, so nothing waits for the answer.
        .catch(stop);
    }
  };
  process.once('SIGINT', stop).once('SIGTERM', stop);
  await turn
    .run$(request)
    .forEach(show)
    .finally(() => over.abort());
  return messages;
}

/** The answer goes to standard output, and all else to standard error. */
function reportEnd(messages: Message[]): void {
  const last = messages.findLast(({ role }) => role !== 'changes');
  for (const message of messages) {
    if (message.role === 'error' && message !== last) tell(printable(wordError(message.error)));
    if (message.role === 'assistant' && message !== last && message.text) tell(printable(message.text));
    if (message.role === 'changes') for (const { kind, title } of message.notes) tell(printable(`${kind} “${title}”`));
  }
  if (last?.role === 'error') throw RockpoolError.from(last.error);
  if (last?.role !== 'assistant' || last.state === 'stopped') throw new RockpoolError('cancelled');
  print(process.stdout.isTTY ? printable(last.text) : last.text);
  if (last.state === 'cut') tell('The answer was cut off at the model’s output size.');
}

/** The turn runs here, unless it needs a secret that only the desktop app can read and that app is running. */
export async function ask(places: Places, path: string, text: string, isYes: boolean): Promise<void> {
  const folder = realPath(path);
  readWikiFolders(folder);
  const values = readAppSettings(places);
  const secrets = new Secrets(places.data, undefined, new Logs(places.logs));
  const own = providerInEnvironment(values);
  const used = values.mcpServers.filter(({ isEnabled }) => isEnabled).map(({ id }) => id);
  if (!own && values.defaultModel) used.push(values.defaultModel.providerId);
  const app = used.some((id) => secrets.needsDesktop(secretNameOf(id))) ? await connectToApp(places) : undefined;
  let store: ConversationStore | undefined;
  const turn =
    app?.services.turn ??
    new TerminalTurn({
      places,
      settings: { values, secret: (id) => readSecret(secrets, values, id) },
      store: () => (store ??= new ConversationStore(places.data, 'command')),
    });
  try {
    reportEnd(await attend(turn, { folder, text, own }, isYes));
  } catch (error) {
    if (!hasCode(error, 'agent-key-needs-app', 'agent-key-locked')) throw error;
    tell(reasonOf(error));
    tell('This command also takes a provider from ROCKPOOL_AI_BASE_URL, ROCKPOOL_AI_MODEL and ROCKPOOL_AI_KEY.');
    process.exitCode = 1;
  } finally {
    app?.close();
    store?.close();
  }
}
