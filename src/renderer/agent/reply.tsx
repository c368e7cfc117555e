import CopyIcon from '@mui/icons-material/ContentCopyOutlined';
import RetryIcon from '@mui/icons-material/Replay';
import Alert from '@mui/material/Alert';
import Button from '@mui/material/Button';
import Stack from '@mui/material/Stack';
import type { ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { AssistantMessage, ErrorMessage } from '../../contracts/agent-messages.ts';
import type { ErrorCode } from '../../domain/errors.ts';
import { useApp } from '../app-context.ts';
import { Hint } from '../components/hint.tsx';
import { ErrorText } from '../components/states.tsx';
import { TextBlock } from '../components/text-block.tsx';
import { TitledButton } from '../components/titled-button.tsx';
import { useConversationValue } from './conversation-context.ts';
import { Fold } from './fold.tsx';
import { RichText } from './rich-text.tsx';

/** The section of the preferences in which a failure can be put right. */
const SETTING_FOR: Partial<Record<ErrorCode, string>> = {
  'agent-key-refused': 'models',
  'agent-key-locked': 'models',
  'agent-no-model': 'models',
  'agent-provider-failed': 'models',
  'agent-provider-unreachable': 'models',
  'agent-context-full': 'models',
  'agent-mcp-failed': 'agents',
};

function useRetry(isLast: boolean): (() => void) | undefined {
  const { services, attempt } = useApp();
  const { id, isBusy, isWritable } = useConversationValue();
  return isLast && isWritable && !isBusy ? () => attempt(services.conversations.retry(id)) : undefined;
}

export function Reply({ message, isLast }: { message: AssistantMessage; isLast: boolean }): ReactNode {
  const { t } = useTranslation();
  const { attempt } = useApp();
  const retry = useRetry(isLast);
  const { text, state, reasoning, format } = message;
  return (
    <Stack spacing={0.5}>
      {reasoning && (
        <Fold heading={t('agent.message.reasoning')}>
          <TextBlock label={t('agent.message.reasoning')} text={reasoning} />
        </Fold>
      )}
      {text && <RichText text={text} format={format} isGrowing={state === 'streaming'} />}
      {message.retry && (
        <Hint>
          {t('agent.message.retrying', { attempt: message.retry.attempt })} <ErrorText error={message.retry.error} />
        </Hint>
      )}
      {state === 'streaming' && !text && !message.retry && <Hint>{t('agent.status.working')}</Hint>}
      {state === 'stopped' && <Hint>{t('agent.call.stopped')}</Hint>}
      {state === 'cut' && <Hint>{t('agent.message.cut')}</Hint>}
      {retry && (
        <Stack direction="row">
          <TitledButton title={t('agent.message.copy')} onClick={() => attempt(navigator.clipboard.writeText(text))}>
            <CopyIcon sx={{ fontSize: 16 }} />
          </TitledButton>
          <TitledButton title={t('agent.message.retry')} onClick={retry}>
            <RetryIcon sx={{ fontSize: 16 }} />
          </TitledButton>
        </Stack>
      )}
    </Stack>
  );
}

export function Failure({ message: { error }, isLast }: { message: ErrorMessage; isLast: boolean }): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const retry = useRetry(isLast);
  const section = SETTING_FOR[error.code];
  const isPause = error.code === 'agent-round-limit';
  return (
    <Alert severity={isPause ? 'info' : 'error'}>
      <ErrorText error={error} />
      <Stack direction="row" sx={{ flexWrap: 'wrap', ml: -0.5 }}>
        {retry && (
          <Button size="small" color="inherit" onClick={retry}>
            {isPause ? t('agent.status.resume') : t('agent.message.retry')}
          </Button>
        )}
        {section && (
          <Button size="small" color="inherit" onClick={() => attempt(services.window.openPreferences({ section }))}>
            {t('agent.message.openSettings')}
          </Button>
        )}
      </Stack>
    </Alert>
  );
}
