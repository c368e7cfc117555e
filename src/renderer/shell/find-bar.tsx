import Close from '@mui/icons-material/Close';
import KeyboardArrowDown from '@mui/icons-material/KeyboardArrowDown';
import KeyboardArrowUp from '@mui/icons-material/KeyboardArrowUp';
import IconButton from '@mui/material/IconButton';
import InputBase from '@mui/material/InputBase';
import Stack from '@mui/material/Stack';
import Typography from '@mui/material/Typography';
import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useTranslation } from 'react-i18next';
import type { FindResult } from '../../contracts/windows.ts';
import { useApp } from '../app-context.ts';

interface FindBarProps {
  workspaceId: string;
  result: FindResult | undefined;
  /** Rises each time the user asks for the bar. */
  request: number;
  onClose: () => void;
}

export function FindBar({ workspaceId, result, request, onClose }: FindBarProps): ReactNode {
  const { t } = useTranslation();
  const { services, attempt } = useApp();
  const [text, setText] = useState('');
  const input = useRef<HTMLInputElement>(null);
  const { tellView, takeKeyboard } = services.window;
  useEffect(() => {
    input.current?.focus();
    input.current?.select();
    attempt(takeKeyboard());
  }, [attempt, takeKeyboard, request]);
  useEffect(() => {
    attempt(tellView(workspaceId, { type: 'find', text, step: 0 }));
  }, [attempt, tellView, workspaceId, text]);
  useEffect(
    () => () => attempt(tellView(workspaceId, { type: 'find', text: '', step: 0 })),
    [attempt, tellView, workspaceId],
  );

  const move = (step: -1 | 1): void => attempt(tellView(workspaceId, { type: 'find', text, step }));
  const onKeyDown = ({ key, shiftKey, nativeEvent }: KeyboardEvent): void => {
    if (nativeEvent.isComposing) return;
    if (key === 'Enter') move(shiftKey ? -1 : 1);
    if (key === 'Escape') onClose();
  };
  const count = result?.count
    ? t('app.find.position', { index: result.index + 1, total: result.count })
    : t('app.find.none');
  return (
    <Stack
      role="search"
      direction="row"
      spacing={0.5}
      sx={{
        flex: 'none',
        px: 1.5,
        py: 0.5,
        alignItems: 'center',
        borderBottom: 1,
        borderColor: 'divider',
        bgcolor: 'background.paper',
      }}
    >
      <InputBase
        inputRef={input}
        value={text}
        placeholder={t('commands.names.find')}
        inputProps={{ 'aria-label': t('commands.names.find'), maxLength: 1000 }}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={onKeyDown}
        sx={{ flex: 1 }}
      />
      <Typography role="status" variant="caption" noWrap sx={{ color: 'text.secondary' }}>
        {text === '' ? '' : count}
      </Typography>
      <IconButton aria-label={t('app.find.previous')} onClick={() => move(-1)}>
        <KeyboardArrowUp fontSize="small" />
      </IconButton>
      <IconButton aria-label={t('app.find.next')} onClick={() => move(1)}>
        <KeyboardArrowDown fontSize="small" />
      </IconButton>
      <IconButton aria-label={t('app.close')} onClick={onClose}>
        <Close fontSize="small" />
      </IconButton>
    </Stack>
  );
}
