import Box from '@mui/material/Box';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { memo, useMemo, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Message, ToolMessage } from '../../contracts/agent-messages.ts';
import { gistOf, readableArguments } from '../../domain/agent/call-text.ts';
import { WhenLoaded } from '../components/states.tsx';
import { TextBlock } from '../components/text-block.tsx';
import { MONOSPACE } from '../theme.ts';
import { ChangesCard } from './changes-card.tsx';
import { ConversationContext, useConversationValue } from './conversation-context.ts';
import { Fold } from './fold.tsx';
import { Failure, Reply } from './reply.tsx';
import { ApprovalCard, QuestionCard } from './request-cards.tsx';
import { rowsOf, useConversation } from './use-conversation.ts';
import { UserBubble } from './user-message.tsx';

const STATES = {
  queued: ['agent.call.queued', 'text.secondary'],
  running: ['agent.call.running', 'primary.main'],
  done: ['agent.call.done', 'text.secondary'],
  failed: ['agent.call.failed', 'error.main'],
  denied: ['agent.call.denied', 'warning.main'],
  stopped: ['agent.call.stopped', 'warning.main'],
} as const;

/** A sub-agent's conversation shows only here, and so do the approvals that it waits for. */
function SubAgent({ id }: { id: string }): ReactNode {
  const { t } = useTranslation();
  const parent = useConversationValue();
  const value = useMemo(() => ({ ...parent, id, isWritable: false }), [parent, id]);
  return (
    <ConversationContext value={value}>
      <Stack
        role="group"
        aria-label={t('agent.call.subAgent')}
        spacing={1}
        sx={{ pl: 1.5, borderLeft: 2, borderColor: 'divider' }}
      >
        <WhenLoaded data={useConversation(id)}>
          {({ messages }) =>
            rowsOf(messages).map((message) => <MessageView key={message.id} message={message} isLast={false} />)
          }
        </WhenLoaded>
      </Stack>
    </ConversationContext>
  );
}

function ToolCard({ message }: { message: ToolMessage }): ReactNode {
  const { t } = useTranslation();
  const { id, name, input, state, text, question, childId } = message;
  if (state === 'approval') return <ApprovalCard message={message} />;
  if (state === 'question') return question && <QuestionCard id={id} question={question} />;
  const [label, color] = STATES[state];
  const heading = (
    <>
      <Typography
        component="span"
        noWrap
        sx={{ font: `12px ${MONOSPACE}`, color: 'text.primary', flex: 'none', maxWidth: '55%' }}
      >
        {name}
      </Typography>
      <Typography component="span" variant="body2" noWrap sx={{ flex: 1 }}>
        {gistOf(input)}
      </Typography>
      <Box component="span" sx={{ color, fontSize: 12, flex: 'none' }}>
        {t(label)}
      </Box>
    </>
  );
  return (
    <Fold heading={heading} opensByItself={childId !== undefined && state === 'running'}>
      {childId ? (
        <SubAgent id={childId} />
      ) : (
        <TextBlock label={t('agent.call.arguments')} text={readableArguments(input)} maxHeight={200} />
      )}
      {text && !(childId && state === 'done') && (
        <TextBlock label={t('agent.call.result')} text={text} maxHeight={280} />
      )}
    </Fold>
  );
}

/** `isLast` marks the end of the conversation, from which it can be tried again. */
export const MessageView = memo(function MessageView({
  message,
  isLast,
}: {
  message: Message;
  isLast: boolean;
}): ReactNode {
  const { t } = useTranslation();
  switch (message.role) {
    case 'user':
      return <UserBubble message={message} />;
    case 'assistant':
      return <Reply message={message} isLast={isLast} />;
    case 'tool':
      return <ToolCard message={message} />;
    case 'changes':
      return <ChangesCard message={message} />;
    case 'error':
      return <Failure message={message} isLast={isLast} />;
    case 'summary':
      return message.text ? (
        <Fold heading={t('agent.context.summarised')}>
          <TextBlock label={t('agent.context.summarised')} text={message.text} />
        </Fold>
      ) : (
        <Typography variant="body2" color="textSecondary" sx={{ textAlign: 'center' }}>
          {t('agent.context.dropped')}
        </Typography>
      );
  }
});
