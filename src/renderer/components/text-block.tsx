import Box from '@mui/material/Box';
import type { ReactNode, Ref } from 'react';
import { MONOSPACE } from '../theme.ts';

interface TextBlockProps {
  label: string;
  text: string;
  maxHeight?: number;
  ref?: Ref<HTMLElement>;
}

/** Text that is shown exactly as it is, and scrolls by keyboard too. */
export function TextBlock({ label, text, maxHeight = 360, ref }: TextBlockProps): ReactNode {
  return (
    <Box
      ref={ref}
      role="region"
      aria-label={label}
      tabIndex={0}
      sx={{
        p: 1.5,
        maxHeight,
        overflow: 'auto',
        borderRadius: 1,
        bgcolor: 'background.raised',
        font: `12px/1.5 ${MONOSPACE}`,
        whiteSpace: 'pre-wrap',
        overflowWrap: 'anywhere',
      }}
    >
      {text}
    </Box>
  );
}
