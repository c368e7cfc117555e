import { pragmaRule } from './pragma-rule.ts';

export const name = 'customize';
export const types = { pragma: true };
export const { init, parse } = pragmaRule('customize|custom');
