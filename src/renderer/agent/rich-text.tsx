import Box from '@mui/material/Box';
import type { Theme } from '@mui/material/styles';
import { Fragment, useLayoutEffect, useMemo, useRef, type MouseEvent, type ReactNode } from 'react';
import { useApp } from '../app-context.ts';
import { useCall } from '../hooks.ts';
import { MONOSPACE } from '../theme.ts';
import { useConversationValue } from './conversation-context.ts';
import { linkedNote, markdownParts, sanitise } from './safe-html.ts';

const styles = ({ palette }: Theme): object => ({
  fontSize: 14,
  lineHeight: 1.6,
  overflowWrap: 'anywhere',
  'p, ul, ol, pre, table, blockquote, dl': { margin: '0 0 8px' },
  'h1, h2, h3, h4, h5, h6': { margin: '14px 0 6px', fontSize: 14, fontWeight: 600 },
  'h1, h2': { fontSize: 16 },
  'ul, ol': { paddingInlineStart: '22px' },
  'a[href]': { color: palette.primary.main },
  code: {
    font: `12.5px/1.5 ${MONOSPACE}`,
    background: palette.background.raised,
    borderRadius: '4px',
    padding: '1px 4px',
  },
  pre: { padding: '10px 12px', overflowX: 'auto', background: palette.background.raised, borderRadius: '8px' },
  'pre code': { padding: 0 },
  blockquote: {
    paddingInlineStart: '12px',
    borderInlineStart: `3px solid ${palette.divider}`,
    color: palette.text.secondary,
  },
  table: { display: 'block', overflowX: 'auto', borderCollapse: 'collapse' },
  'th, td': { border: `1px solid ${palette.divider}`, padding: '4px 10px', overflowWrap: 'normal' },
  hr: { border: 0, borderTop: `1px solid ${palette.divider}` },
  img: { maxWidth: '100%' },
});

function SafeHtml({ html }: { html: string }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => element.current?.replaceChildren(sanitise(html)), [html]);
  return <div ref={element} />;
}

const Source = ({ text }: { text: string }): ReactNode => <Box sx={{ whiteSpace: 'pre-wrap', mb: 1 }}>{text}</Box>;

/** The wiki renders it, with its own macros. Until then, or if it cannot, the source shows. */
function Wikitext({ text }: { text: string }): ReactNode {
  const { value } = useCall(useApp().services.conversations.renderWikitext, useConversationValue().id, text);
  return value === undefined ? <Source text={text} /> : <SafeHtml html={value} />;
}

interface RichTextProps {
  text: string;
  format: 'markdown' | 'wikitext';
  /** Wikitext waits until it is whole. */
  isGrowing: boolean;
}

export function RichText({ text, format, isGrowing }: RichTextProps): ReactNode {
  const { openNote } = useConversationValue();
  const parts = useMemo(() => (format === 'markdown' ? markdownParts(text) : []), [format, text]);
  const follow = (event: MouseEvent): void => {
    const href = (event.target as Element).closest('a')?.getAttribute('href') ?? '';
    if (href.startsWith('#')) event.preventDefault();
    const title = linkedNote(href);
    if (title !== undefined) openNote(title);
  };
  return (
    <Box sx={styles} onClick={follow} onAuxClick={follow}>
      {format === 'wikitext' && (isGrowing ? <Source text={text} /> : <Wikitext text={text} />)}
      {parts.map(({ html, wikitext }, index) => (
        <Fragment key={index}>
          <SafeHtml html={html} />
          {wikitext !== undefined && !isGrowing && (
            <Box sx={{ border: 1, borderColor: 'divider', borderRadius: 1, px: 1.5, pt: 1, mb: 1 }}>
              <Wikitext text={wikitext} />
            </Box>
          )}
        </Fragment>
      ))}
    </Box>
  );
}
