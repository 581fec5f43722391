import { tsconfig } from './project.ts';

export const options = { erasable: true };
export const under = (compilerOptions) => ({ options, files: { 'tsconfig.json': tsconfig(compilerOptions) } });
export const lines = (...all) => `${all.join('\n')}\n`;
export const stays = (text, count = 1) => [text, undefined, ...Array(count).fill('node-syntax')];
export const union = (name) => `type ${name} = (typeof ${name})[keyof typeof ${name}]`;
