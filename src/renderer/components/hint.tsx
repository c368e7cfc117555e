import Typography from '@mui/material/Typography';
import type { ReactNode } from 'react';

/** Small, quiet text that may hold a long path or address. */
export const Hint = ({ children }: { children: ReactNode }): ReactNode => (
  <Typography variant="caption" color="textSecondary" sx={{ overflowWrap: 'anywhere' }}>
    {children}
  </Typography>
);
