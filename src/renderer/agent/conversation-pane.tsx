import AlarmIcon from '@mui/icons-material/Alarm';
import Alert from '@mui/material/Alert';
import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import { useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { ConversationUpdate } from '../../contracts/agent-messages.ts';
import type { AgentSettings } from '../../contracts/agent-settings.ts';
import { RockpoolError } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';
import { WhenLoaded } from '../components/states.tsx';
import type { PageProps } from '../feature-types.ts';
import { useDates, useStream } from '../hooks.ts';
import { AgentChoices } from './choices.tsx';
import { Composer } from './composer.tsx';
import { ContextPie } from './context-pie.tsx';
import { ConversationContext } from './conversation-context.ts';
import { describeConversation } from './conversation-list.tsx';
import { ConversationMenu } from './conversation-menu.tsx';
import { COLUMN, MessageList } from './message-list.tsx';
import { definitionsOf } from './names.ts';
import { PageHeader } from './page-header.tsx';
import { isBusy, useConversation } from './use-conversation.ts';

export interface PaneProps extends PageProps {
  settings: AgentSettings;
  lead: ReactNode;
}

function Alarms({ conversationId }: { conversationId: string }): ReactNode {
  const { t } = useTranslation();
  const dates = useDates();
  const { services, attempt } = useApp();
  const alarms = useStream(services.alarms.list$).value?.filter((alarm) => alarm.conversationId === conversationId);
  return alarms?.map(({ id, at, message }) => (
    <Alert
      key={id}
      severity="info"
      icon={<AlarmIcon fontSize="inherit" />}
      action={
        <Button size="small" color="inherit" onClick={() => attempt(services.alarms.cancel(id))}>
          {t('agent.alarm.cancel')}
        </Button>
      }
    >
      {dates.format(at)} · {message}
    </Alert>
  ));
}

function OpenConversation({
  info,
  messages,
  settings,
  workspaces,
  show,
  lead,
}: PaneProps & ConversationUpdate): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const { conversations } = services;
  const { id, folder, origin, status } = info;
  const workspaceId = workspaces.find((workspace) => workspace.folder === folder)?.id;
  const busy = isBusy(info);
  const isWritable = origin !== 'mcp' && info.parentId === null;
  // The window makes `show` anew at each render, which must not redraw every message.
  const latestShow = useRef(show);
  useLayoutEffect(() => void (latestShow.current = show));
  const value = useMemo(() => {
    const openNote = (title: string): void =>
      workspaceId
        ? latestShow.current(workspaceId, title)
        : attempt(Promise.reject(new RockpoolError('agent-wiki-missing', { path: folder })));
    return { id, isBusy: busy, isWritable, openNote };
  }, [id, busy, isWritable, workspaceId, folder, attempt]);
  const definition = definitionsOf(settings, t).find((candidate) => candidate.id === info.definitionId);
  const handlerId = info.handlerId ?? definition?.handlerId ?? 'tool-loop';
  const subtitle = [
    describeConversation(info, workspaces, t),
    handlerId === 'single-reply' && t('agent.definitions.singleReply'),
  ];
  const resume = (
    <Button size="small" color="inherit" onClick={() => attempt(conversations.retry(id))}>
      {t('agent.status.resume')}
    </Button>
  );
  return (
    <ConversationContext value={value}>
      <PageHeader lead={lead} title={info.title} subtitle={subtitle.filter(Boolean).join(' · ')}>
        {info.usage && <ContextPie usage={info.usage} />}
        <ConversationMenu info={info} handlerId={handlerId} />
      </PageHeader>
      <MessageList messages={messages} />
      <Stack spacing={1} sx={{ ...COLUMN, maxHeight: '30%', overflowY: 'auto', flex: 'none' }}>
        {status === 'interrupted' && (
          <Alert severity="warning" action={isWritable && resume}>
            {t('agent.status.interruptedText')}
          </Alert>
        )}
        <Alarms conversationId={id} />
      </Stack>
      {isWritable && (
        <Composer
          draftKey={id}
          workspaceId={workspaceId}
          onSend={(draft) => conversations.send(id, draft)}
          onStop={busy ? () => attempt(conversations.stop(id)) : undefined}
        >
          <AgentChoices
            settings={settings}
            choices={info}
            onChange={(change) => attempt(conversations.change(id, change))}
          />
        </Composer>
      )}
    </ConversationContext>
  );
}

export function ConversationPane({ id, ...props }: PaneProps & { id: string }): ReactNode {
  const { t } = useTranslation();
  const data = useConversation(id);
  return (
    <>
      {!data.value && <PageHeader lead={props.lead} title={t('agent.title')} />}
      <WhenLoaded data={data}>{(conversation) => <OpenConversation {...props} {...conversation} />}</WhenLoaded>
    </>
  );
}
