import DownIcon from '@mui/icons-material/ArrowDownward';
import Box from '@mui/material/Box';
import IconButton from '@mui/material/IconButton';
import { useLayoutEffect, useMemo, useRef, useState, type ReactElement, type ReactNode, type UIEvent } from 'react';
import { useTranslation } from 'react-i18next';
import { List, useDynamicRowHeight, useListCallbackRef, type RowComponentProps } from 'react-window';
import type { Message } from '../../contracts/agent-messages.ts';
import { ErrorBoundary } from '../components/error-boundary.tsx';
import { MessageView } from './message-view.tsx';
import { rowsOf } from './use-conversation.ts';

/** The column that messages and the composer share. */
export const COLUMN = { width: '100%', maxWidth: 780, mx: 'auto', px: 2 };
const NEAR_END_PX = 40;

function Row({
  index,
  style,
  ariaAttributes,
  rows,
  lastId,
}: RowComponentProps<{ rows: Message[]; lastId?: string }>): ReactElement {
  const message = rows[index];
  return (
    <div style={style} {...ariaAttributes}>
      <Box sx={{ ...COLUMN, py: 0.5 }}>
        {message && (
          <ErrorBoundary key={message.id}>
            <MessageView message={message} isLast={message.id === lastId} />
          </ErrorBoundary>
        )}
      </Box>
    </div>
  );
}

/** Draws only the rows in view, and follows the end until the user scrolls away from it. */
export function MessageList({ messages }: { messages: Message[] }): ReactNode {
  const { t } = useTranslation();
  const rows = useMemo(() => rowsOf(messages), [messages]);
  const rowHeight = useDynamicRowHeight({ defaultRowHeight: 56 });
  const [list, setList] = useListCallbackRef(null);
  const [size, setSize] = useState(0);
  const request = rows.findLast(({ role }) => role === 'user')?.id ?? '';
  // Sending a message goes back to the end.
  const [leftAt, setLeftAt] = useState<string>();
  const isFollowing = leftAt !== request;
  const last = useRef({ top: 0, height: 0 });

  useLayoutEffect(() => {
    const element = list?.element;
    if (!element || !isFollowing) return undefined;
    const toEnd = (): void => element.scrollTo({ top: element.scrollHeight });
    // The list's height is a guess, which it revises whenever it draws or measures rows.
    const observer = new MutationObserver(toEnd);
    observer.observe(element, { subtree: true, childList: true, attributeFilter: ['style'] });
    toEnd();
    return () => observer.disconnect();
  }, [list, isFollowing, size]);

  const onScroll = ({ currentTarget: { scrollTop, scrollHeight, clientHeight } }: UIEvent): void => {
    // Rows that turn out shorter than guessed move the view up too, but no further than they shrank.
    const shrunk = Math.max(0, last.current.height - scrollHeight);
    const gap = scrollHeight - scrollTop - clientHeight;
    if (gap > 1 && scrollTop < last.current.top - shrunk) setLeftAt(request);
    else if (gap < NEAR_END_PX) setLeftAt(undefined);
    last.current = { top: scrollTop, height: scrollHeight };
  };
  return (
    <Box sx={{ flex: 1, minHeight: 0, position: 'relative' }}>
      <List
        listRef={setList}
        aria-label={t('agent.message.list')}
        tabIndex={0}
        style={{ position: 'absolute', inset: 0, overflowAnchor: 'none' }}
        rowComponent={Row}
        rowCount={rows.length}
        rowHeight={rowHeight}
        rowProps={{ rows, lastId: rows.findLast(({ role }) => role !== 'changes')?.id }}
        overscanCount={6}
        onScroll={onScroll}
        onResize={({ height }) => setSize(height)}
      />
      {!isFollowing && (
        <IconButton
          aria-label={t('agent.message.latest')}
          onClick={() => setLeftAt(undefined)}
          sx={{
            position: 'absolute',
            bottom: 8,
            right: 24,
            border: 1,
            borderColor: 'divider',
            '&, &:hover': { bgcolor: 'background.paper' },
          }}
        >
          <DownIcon fontSize="small" />
        </IconButton>
      )}
    </Box>
  );
}
