import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect } from 'vitest';
import { spawn } from './project.ts';

const CACHE = process.env.TOOLS_CACHE ?? path.join(os.tmpdir(), 'correct-ts-specifiers-tools');

/** The folder in which some pinned packages are installed, with TypeScript and Node's types. */
export function installed(list = '') {
  const specs = [
    ...(/\btypescript@/.test(list.replace(/-typescript@/g, '')) ? [] : ['typescript@6.0.3']),
    '@types/node@22.7.5',
    ...list.split(' ').filter(Boolean),
  ];
  const folder = path.join(CACHE, createHash('sha1').update(String(specs)).digest('hex').slice(0, 12));
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(CACHE, { recursive: true });
  const draft = fs.mkdtempSync(`${folder}-`);
  fs.writeFileSync(path.join(draft, 'package.json'), '{}');
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--prefer-offline'];
  const { status, stderr } = spawn('npm', ['install', ...flags, ...specs], { cwd: draft });
  expect(status, stderr).toBe(0);
  // Another worker may have been quicker.
  if (fs.existsSync(folder)) fs.rmSync(draft, { recursive: true });
  else fs.renameSync(draft, folder);
  return folder;
}
