import { join } from 'node:path';
import { filter, firstValueFrom, map, switchMap, take } from 'rxjs';
import { onTestFinished } from 'vitest';
import type { ConversationStatus, Message, ToolMessage } from '../contracts/agent-messages.ts';
import type { Provider } from '../contracts/agent-settings.ts';
import type { AgentContracts } from '../contracts/agent.ts';
import type { AppContracts } from '../contracts/app.ts';
import type { Remotes } from '../ipc/contract.ts';
import { startModelServer, type ModelServer, type ScriptedReply } from './agent-model.ts';
import { putWiki } from './files.ts';
import { startTestApp, type TestApp } from './test-app.ts';

export const QUICK_RETRY = { attempts: 3, firstDelayMs: 1, longestDelayMs: 5, multiplier: 2, timeoutSeconds: 60 };

export const tid = (title: string, text: string, fields = ''): string => `title: ${title}\n${fields}\n${text}`;

export interface Bench extends Pick<Remotes<AppContracts>, keyof AgentContracts | 'subWikis'> {
  app: TestApp;
  model: ModelServer;
  provider: Provider;
  folder: string;
  workspaceId: string;
  /** Starts a conversation in which the model gives these replies. */
  begin(replies: ModelServer['script'], definitionId?: string, text?: string): Promise<string>;
  /** A conversation's messages, once it has that status. */
  when(id: string, status?: ConversationStatus): Promise<Message[]>;
  /** Has the model make these calls at once, and gives how they ended. */
  call(...calls: NonNullable<ScriptedReply['calls']>): Promise<ToolMessage[]>;
}

export const callsIn = (messages: Message[]): ToolMessage[] => messages.filter((message) => message.role === 'tool');

/** The app with one wiki, and a scripted model as its provider. */
export async function startBench(files: Record<string, string> = {}, app = startTestApp()): Promise<Bench> {
  const model = await startModelServer();
  onTestFinished(model.close);
  const { id: workspaceId, folder } = app.workspaces.addFolder(putWiki(join(app.root, 'wiki'), files));
  const { conversations, agentSettings, agentTrials, alarms, subWikis } = app.connectWindow();
  const services = { conversations, agentSettings, agentTrials, alarms, subWikis };
  const models = [{ id: 'small', contextTokens: 100_000, outputTokens: 1000, toolCalls: 'native' as const }];
  const provider: Provider = { id: 'p', name: 'Local', kind: 'openai-compatible', baseUrl: model.url, models };
  await agentSettings.saveProvider(provider, 'sk-secret');
  await agentSettings.set({ retry: QUICK_RETRY });

  const begin: Bench['begin'] = (replies, definitionId = 'general', text = 'Go') => {
    model.script.push(...replies);
    return conversations.start(workspaceId, { definitionId, handlerId: null, model: null }, { text, attachments: [] });
  };
  // Any news of that status is followed by a fresh look, which has all the messages.
  const when: Bench['when'] = (id, status = 'idle') =>
    firstValueFrom(
      conversations.updates$(id).pipe(
        filter(({ info }) => info.status === status),
        switchMap(() => conversations.updates$(id).pipe(take(1))),
        filter(({ info }) => info.status === status),
        map(({ messages }) => messages),
      ),
    );
  const call: Bench['call'] = async (...calls) => callsIn(await when(await begin([{ calls }, { text: 'Done.' }])));
  return { ...services, app, model, provider, folder, workspaceId, begin, when, call };
}
