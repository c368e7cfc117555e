import { pragmaRule } from './pragma-rule.ts';

export const name = 'startheading';
export const types = { pragma: true };
export const { init, parse } = pragmaRule('startheading');
