import AlarmIcon from '@mui/icons-material/Alarm';
import NoteIcon from '@mui/icons-material/DescriptionOutlined';
import EditIcon from '@mui/icons-material/EditOutlined';
import Box from '@mui/material/Box';
import Chip from '@mui/material/Chip';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useState, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { UserMessage } from '../../contracts/agent-messages.ts';
import { useApp } from '../app-context.ts';
import { AppDialog } from '../components/app-dialog.tsx';
import { TextInput } from '../components/form-fields.tsx';
import { TitledButton } from '../components/titled-button.tsx';
import { useAction } from '../hooks.ts';
import { useConversationValue } from './conversation-context.ts';

function EditDialog({ message, onClose }: { message: UserMessage; onClose: () => void }): ReactNode {
  const { t } = useTranslation();
  const { conversations } = useApp().services;
  const { id } = useConversationValue();
  const [text, setText] = useState(message.text);
  const action = useAction();
  const onSubmit = (): void => action.run(() => conversations.edit(id, message.id, text).then(onClose));
  return (
    <AppDialog
      title={t('agent.message.edit')}
      onClose={onClose}
      action={action}
      submit={{ label: t('agent.composer.send'), onSubmit, disabled: text.trim() === '' }}
    >
      <TextInput
        autoFocus
        multiline
        maxRows={14}
        label={t('agent.message.yours')}
        helperText={t('agent.message.editHint')}
        value={text}
        onChange={setText}
      />
    </AppDialog>
  );
}

export function UserBubble({ message }: { message: UserMessage }): ReactNode {
  const { t } = useTranslation();
  const { isBusy, isWritable, openNote } = useConversationValue();
  const [isEditing, setIsEditing] = useState(false);
  return (
    <Stack direction="row" sx={{ justifyContent: 'end', alignItems: 'center', gap: 0.5, pt: 1 }}>
      {message.isAlarm && <AlarmIcon titleAccess={t('agent.alarm.rang')} fontSize="small" color="primary" />}
      {isWritable && !message.isAlarm && (
        <TitledButton title={t('agent.message.edit')} disabled={isBusy} onClick={() => setIsEditing(true)}>
          <EditIcon sx={{ fontSize: 16 }} />
        </TitledButton>
      )}
      <Stack
        spacing={0.75}
        sx={{
          maxWidth: '85%',
          minWidth: 0,
          px: 1.5,
          py: 1,
          borderRadius: 1.5,
          bgcolor: 'background.raised',
          alignItems: 'start',
        }}
      >
        {message.attachments.map((attachment, index) =>
          attachment.kind === 'note' ? (
            <Chip
              key={index}
              size="small"
              variant="outlined"
              icon={<NoteIcon />}
              label={attachment.title}
              onClick={() => openNote(attachment.title)}
            />
          ) : (
            <Box
              key={index}
              component="img"
              alt={attachment.name}
              src={`data:${attachment.mediaType};base64,${attachment.base64}`}
              sx={{ maxWidth: '100%', maxHeight: 180, borderRadius: 1 }}
            />
          ),
        )}
        {message.text && (
          <Typography sx={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>{message.text}</Typography>
        )}
      </Stack>
      {isEditing && <EditDialog message={message} onClose={() => setIsEditing(false)} />}
    </Stack>
  );
}
