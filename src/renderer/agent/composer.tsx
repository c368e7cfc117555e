import SendIcon from '@mui/icons-material/ArrowUpward';
import NoteIcon from '@mui/icons-material/DescriptionOutlined';
import ImageIcon from '@mui/icons-material/ImageOutlined';
import StopIcon from '@mui/icons-material/Stop';
import Alert from '@mui/material/Alert';
import Box from '@mui/material/Box';
import Chip from '@mui/material/Chip';
import IconButton from '@mui/material/IconButton';
import InputBase from '@mui/material/InputBase';
import Paper from '@mui/material/Paper';
import Stack from '@mui/material/Stack';
import { useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { Draft } from '../../contracts/agent-messages.ts';
import { IMAGE_LIMIT, IMAGE_TYPES, MOST_ATTACHMENTS } from '../../domain/agent/catalogue.ts';
import { ErrorAlert } from '../components/states.tsx';
import { TitledButton } from '../components/titled-button.tsx';
import { useAction } from '../hooks.ts';
import { COLUMN } from './message-list.tsx';
import { NotePicker } from './note-picker.tsx';
import { changeDraft, EMPTY_DRAFT, usePageState, withNote } from './page-state.ts';

const MAIN_BUTTON = {
  bgcolor: 'primary.main',
  color: 'primary.contrastText',
  '&:hover': { bgcolor: 'primary.dark' },
  '&:disabled': { bgcolor: 'action.disabledBackground' },
};

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve((reader.result as string).replace(/^[^,]*,/, ''));
    reader.onerror = () => reject(reader.error ?? new Error(file.name));
    reader.readAsDataURL(file);
  });
}

interface ComposerProps {
  /** Whose draft it holds. */
  draftKey: string;
  workspaceId: string | undefined;
  onSend: (draft: Draft) => Promise<unknown>;
  /** Given while a turn is under way. */
  onStop?: () => void;
  /** The choices of agent and model. */
  children: ReactNode;
}

export function Composer({ draftKey, workspaceId, onSend, onStop, children }: ComposerProps): ReactNode {
  const { t } = useTranslation();
  const draft = usePageState(({ drafts }) => drafts[draftKey] ?? EMPTY_DRAFT);
  const [isPicking, setIsPicking] = useState(false);
  const [refused, setRefused] = useState<string>();
  const files = useRef<HTMLInputElement>(null);
  const action = useAction();
  const room = MOST_ATTACHMENTS - draft.attachments.length;
  const canSend = !onStop && !action.isBusy && (draft.text.trim() !== '' || draft.attachments.length > 0);

  // The draft is cleared only once the message is stored, and what was typed in the meantime stays.
  const clear = (now: Draft): Draft => ({
    attachments: [],
    text: now.text.startsWith(draft.text) ? now.text.slice(draft.text.length) : now.text,
  });
  const send = (): void =>
    canSend ? action.run(() => onSend(draft).then(() => changeDraft(draftKey, clear))) : undefined;
  const attach = (list: FileList | null): void =>
    action.run(async () => {
      setRefused(undefined);
      for (const [index, file] of [...(list ?? [])].entries()) {
        const mediaType = IMAGE_TYPES.find((type) => type === file.type);
        if (!mediaType || file.size > IMAGE_LIMIT.bytes || index >= room) setRefused(file.name);
        else {
          const image = { kind: 'image' as const, name: file.name, mediaType, base64: await base64Of(file) };
          changeDraft(draftKey, (now) => ({ ...now, attachments: [...now.attachments, image] }));
        }
      }
    });
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape') onStop?.();
    if (event.key !== 'Enter' || event.shiftKey) return;
    event.preventDefault();
    send();
  };
  return (
    <Stack spacing={1} sx={{ ...COLUMN, pt: 1, pb: 2 }}>
      <ErrorAlert error={action.error} />
      {refused !== undefined && (
        <Alert severity="warning">
          {t('agent.composer.refused', { name: refused, limit: IMAGE_LIMIT.label, most: MOST_ATTACHMENTS })}
        </Alert>
      )}
      <Paper
        variant="outlined"
        sx={{ borderRadius: 1.5, p: 0.75, '&:focus-within': { borderColor: 'primary.main' } }}
        onDragOver={(event) => event.dataTransfer.types.includes('Files') && event.preventDefault()}
        onDrop={(event) => {
          if (event.dataTransfer.files.length === 0) return;
          event.preventDefault();
          attach(event.dataTransfer.files);
        }}
      >
        {draft.attachments.length > 0 && (
          <Stack direction="row" sx={{ flexWrap: 'wrap', gap: 0.5, p: 0.5 }}>
            {draft.attachments.map((attachment, index) => (
              <Chip
                key={index}
                size="small"
                icon={attachment.kind === 'note' ? <NoteIcon /> : <ImageIcon />}
                label={attachment.kind === 'note' ? attachment.title : attachment.name}
                onDelete={() =>
                  changeDraft(draftKey, (now) => ({ ...now, attachments: now.attachments.toSpliced(index, 1) }))
                }
              />
            ))}
          </Stack>
        )}
        <InputBase
          autoFocus
          fullWidth
          multiline
          maxRows={10}
          value={draft.text}
          placeholder={t('agent.composer.placeholder')}
          slotProps={{ input: { 'aria-label': t('agent.composer.label') } }}
          sx={{ px: 1, py: 0.75 }}
          onFocus={({ target }) =>
            target.selectionEnd === 0 && target.setSelectionRange(draft.text.length, draft.text.length)
          }
          onChange={({ target: { value: text } }) => changeDraft(draftKey, (now) => ({ ...now, text }))}
          onKeyDown={onKeyDown}
          onPaste={({ clipboardData }) => clipboardData.files.length > 0 && attach(clipboardData.files)}
        />
        <Stack direction="row" sx={{ alignItems: 'center', gap: 0.25 }}>
          <TitledButton
            title={t('agent.composer.attachNote')}
            disabled={!workspaceId || room <= 0}
            onClick={() => setIsPicking(true)}
          >
            <NoteIcon fontSize="small" />
          </TitledButton>
          <TitledButton
            title={t('agent.composer.attachImage')}
            disabled={room <= 0}
            onClick={() => files.current?.click()}
          >
            <ImageIcon fontSize="small" />
          </TitledButton>
          <Box sx={{ flex: 1, minWidth: 0, display: 'flex', gap: 0.5 }}>{children}</Box>
          <IconButton
            aria-label={onStop ? t('agent.composer.stop') : t('agent.composer.send')}
            disabled={!onStop && !canSend}
            onClick={onStop ?? send}
            sx={MAIN_BUTTON}
          >
            {onStop ? <StopIcon fontSize="small" /> : <SendIcon fontSize="small" />}
          </IconButton>
        </Stack>
      </Paper>
      <input
        ref={files}
        hidden
        multiple
        type="file"
        accept={IMAGE_TYPES.join()}
        onChange={({ target }) => {
          attach(target.files);
          target.value = '';
        }}
      />
      {isPicking && workspaceId && (
        <NotePicker
          workspaceId={workspaceId}
          onPick={(title) => changeDraft(draftKey, (now) => withNote(now, title))}
          onClose={() => setIsPicking(false)}
        />
      )}
    </Stack>
  );
}
