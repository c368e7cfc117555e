// The cards in which the agent waits for the user.
import Alert from '@mui/material/Alert';
import Button from '@mui/material/Button';
import Checkbox from '@mui/material/Checkbox';
import FormControlLabel from '@mui/material/FormControlLabel';
import Paper from '@mui/material/Paper';
import Radio from '@mui/material/Radio';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Answer, Question, ToolMessage } from '../../contracts/agent-messages.ts';
import { readableArguments } from '../../domain/agent/call-text.ts';
import { useApp } from '../app-context.ts';
import { TextInput } from '../components/form-fields.tsx';
import { ErrorAlert } from '../components/states.tsx';
import { TextBlock } from '../components/text-block.tsx';
import { useAction, type Action } from '../hooks.ts';
import { useConversationValue } from './conversation-context.ts';
import { EditDiffs } from './edit-diffs.tsx';

function useAnswer(messageId: string): [Action, (answer: Answer) => void] {
  const { conversations } = useApp().services;
  const { id } = useConversationValue();
  const action = useAction();
  return [action, (answer) => action.run(() => conversations.answer(id, messageId, answer))];
}

function Card({ title, action, children }: { title: string; action: Action; children: ReactNode }): ReactNode {
  return (
    <Paper variant="outlined" role="group" aria-label={title} sx={{ p: 1.5, borderColor: 'primary.main' }}>
      <Stack spacing={1.25}>
        <Typography variant="h3" sx={{ overflowWrap: 'anywhere', whiteSpace: 'pre-wrap' }}>
          {title}
        </Typography>
        {children}
        <ErrorAlert error={action.error} />
      </Stack>
    </Paper>
  );
}

const ROW = { flexWrap: 'wrap', gap: 1, justifyContent: 'end' };

export function ApprovalCard({ message: { id, name, input, preview } }: { message: ToolMessage }): ReactNode {
  const { t } = useTranslation();
  const [action, answer] = useAnswer(id);
  const [reason, setReason] = useState('');
  return (
    <Card title={t('agent.approval.title', { name })} action={action}>
      {preview?.isCode && <Alert severity="warning">{t('agent.approval.code')}</Alert>}
      {name === 'zx-script' && <Alert severity="warning">{t('agent.approval.script')}</Alert>}
      {preview ? (
        <EditDiffs edits={preview.edits} />
      ) : (
        <TextBlock label={t('agent.call.arguments')} text={readableArguments(input)} />
      )}
      <Stack direction="row" sx={ROW}>
        <TextInput
          value={reason}
          placeholder={t('agent.approval.reason')}
          onChange={setReason}
          slotProps={{ htmlInput: { 'aria-label': t('agent.approval.reason'), maxLength: 10_000 } }}
          sx={{ flex: '1 1 200px' }}
        />
        <Stack direction="row" spacing={1}>
          <Button color="inherit" disabled={action.isBusy} onClick={() => answer({ type: 'deny', reason })}>
            {t('agent.approval.deny')}
          </Button>
          <Button variant="contained" disabled={action.isBusy} onClick={() => answer({ type: 'approve' })}>
            {t('agent.approval.approve')}
          </Button>
        </Stack>
      </Stack>
    </Card>
  );
}

export function QuestionCard({
  id,
  question: { question, kind, options },
}: {
  id: string;
  question: Question;
}): ReactNode {
  const { t } = useTranslation();
  const [action, answer] = useAnswer(id);
  const [chosen, setChosen] = useState<string[]>([]);
  const [own, setOwn] = useState('');
  const values = [...options.filter((option) => chosen.includes(option)), own.trim()].filter(Boolean);
  const send = (): void => (values.length > 0 ? answer({ type: 'reply', values }) : undefined);
  const Control = kind === 'multiple' ? Checkbox : Radio;
  const toggle = (option: string, isOn: boolean): void =>
    setChosen(isOn ? [...(kind === 'multiple' ? chosen : []), option] : chosen.filter((other) => other !== option));
  const label = kind === 'text' ? t('agent.question.answer') : t('agent.question.other');
  return (
    <Card title={question} action={action}>
      {options.length > 0 && (
        <Stack>
          {options.map((option) => (
            <FormControlLabel
              key={option}
              label={option}
              sx={{ overflowWrap: 'anywhere' }}
              control={
                <Control
                  size="small"
                  name={id}
                  checked={chosen.includes(option)}
                  onChange={(_event, isOn) => toggle(option, isOn)}
                />
              }
            />
          ))}
        </Stack>
      )}
      <Stack direction="row" sx={ROW}>
        <TextInput
          value={own}
          placeholder={label}
          onChange={setOwn}
          onKeyDown={({ key, nativeEvent }) => key === 'Enter' && !nativeEvent.isComposing && send()}
          slotProps={{ htmlInput: { 'aria-label': label } }}
          sx={{ flex: '1 1 200px' }}
        />
        <Stack direction="row" spacing={1}>
          <Button color="inherit" disabled={action.isBusy} onClick={() => answer({ type: 'deny', reason: '' })}>
            {t('agent.question.skip')}
          </Button>
          <Button variant="contained" disabled={action.isBusy || values.length === 0} onClick={send}>
            {t('agent.question.send')}
          </Button>
        </Stack>
      </Stack>
    </Card>
  );
}
