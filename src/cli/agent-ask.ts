import type { Message } from '../contracts/agent-messages.ts';
import { providerSchema } from '../contracts/agent-settings.ts';
import { GENERAL } from '../domain/agent/definitions.ts';
import { RockpoolError, wordError } from '../domain/errors.ts';
import { Engine, titleFrom } from '../services/agent/engine/engine.ts';
import type { SettingsSource } from '../services/agent/providers/endpoint.ts';
import { ConversationStore } from '../services/agent/store/conversation-store.ts';
import { secretNameOf } from '../services/agent/stored-settings.ts';
import { readAppSettings, withCommandWiki } from '../services/agent/terminal/beside-the-app.ts';
import { Logs } from '../services/logs/logs.ts';
import type { Places } from '../services/places.ts';
import { Secrets } from '../services/secrets/secrets.ts';
import { answerInTerminal, printable } from './agent-prompts.ts';
import { print, tell, toStandardError } from './terminal.ts';

const FROM_ENVIRONMENT = 'environment';

/** The app's settings, with the provider that the environment names in place of its own. */
function settingsFor(places: Places): SettingsSource {
  const values = readAppSettings(places);
  const secrets = new Secrets(places.data, undefined, new Logs(places.logs));
  const {
    ROCKPOOL_AI_BASE_URL: baseUrl,
    ROCKPOOL_AI_MODEL: modelId,
    ROCKPOOL_AI_KEY: key,
    ROCKPOOL_AI_CONTEXT: size,
  } = process.env;
  const secret = async (id: string): Promise<string | undefined> =>
    id === FROM_ENVIRONMENT ? key?.trim() || undefined : secrets.get(secretNameOf(id));
  if (!baseUrl && !modelId && values.defaultModel) return { values, secret };
  const provider = providerSchema.safeParse({
    id: FROM_ENVIRONMENT,
    name: URL.parse(baseUrl ?? '')?.host,
    kind: 'openai-compatible',
    baseUrl,
    models: [{ id: modelId, contextTokens: size ? Number(size) : undefined }],
  }).data;
  if (!provider || !modelId) throw new RockpoolError('agent-no-provider');
  return { values: { ...values, providers: [provider], defaultModel: { providerId: provider.id, modelId } }, secret };
}

function reportProgress({ hooks }: Engine, isYes: boolean, signal: AbortSignal): void {
  let asking: Promise<unknown> = Promise.resolve();
  hooks.responseUpdate.tap('terminal', (conversation, message) => {
    if (message.role === 'assistant' && message.retry)
      tell(`${printable(wordError(message.retry.error))} Trying again.`);
    if (message.role !== 'tool' || (message.state !== 'approval' && message.state !== 'question')) return;
    asking = asking
      .then(async () => conversation.answer(message.id, await answerInTerminal(message, isYes, signal)))
      // The turn has been stopped, so nothing waits for the answer.
      .catch(() => conversation.stop());
  });
  hooks.toolExecuted.tap('terminal', (_conversation, { name, input, state, text }) => {
    const outcome = state === 'done' ? 'done' : text.split('\n')[0];
    tell(printable(`${name} ${input.replace(/\s+/g, ' ').slice(0, 120)}: ${outcome}`));
  });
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

export function ask(places: Places, path: string, text: string, isYes: boolean): Promise<void> {
  return withCommandWiki(places, path, { log: toStandardError.log, isReadOnly: false }, async (wiki) => {
    const settings = settingsFor(places);
    const store = new ConversationStore(places.data, 'command');
    const engine = new Engine({ store, settings, wikiAt: () => wiki });
    const start = {
      folder: wiki.folder,
      title: titleFrom(text),
      definitionId: GENERAL.id,
      handlerId: null,
      model: null,
    };
    const conversation = engine.create({ ...start, origin: 'terminal' });
    const over = new AbortController();
    const stop = (): void => void conversation.stop();
    process.once('SIGINT', stop).once('SIGTERM', stop);
    reportProgress(engine, isYes, over.signal);
    try {
      await engine.run(conversation, { text, attachments: [] });
    } finally {
      over.abort();
      await engine.close();
      store.close();
    }
    reportEnd(conversation.messages);
  });
}
