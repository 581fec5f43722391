/** The layers of src/, which docs/architecture.md describes. */
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scanSpecifiers } from '../src/syntax/scan-specifiers.ts';
import { REPO } from './support/project.ts';

/** From the top down. A layer imports only from itself and from those after it, types included. */
const LAYERS =
  `cli index.ts transform.ts jscodeshift.ts api migrate.ts report verify write plan-edits config choose-targets
  checks rewrites imports context trace-imports resolve tools project settings-files syntax text contract base`.split(
    /\s+/,
  );

const SOURCE = path.join(REPO, 'src');
const layerOf = (file) => file.split(path.sep)[0];
const IMPORTS = fs
  .readdirSync(SOURCE, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    scanSpecifiers(fs.readFileSync(path.join(SOURCE, file), 'utf8')).map((specifier) => ({
      file,
      target: specifier.startsWith('.') ? path.join(path.dirname(file), specifier) : specifier,
    })),
  );

test('every folder and file of src/ is a layer', () => {
  expect(fs.readdirSync(SOURCE).sort()).toEqual(LAYERS.toSorted());
});

test('no layer imports from one above it', () => {
  const own = IMPORTS.filter(({ target }) => fs.existsSync(path.join(SOURCE, target)));
  expect(own.length).toBeGreaterThan(1000);
  expect(own.filter(({ file, target }) => LAYERS.indexOf(layerOf(target)) < LAYERS.indexOf(layerOf(file)))).toEqual([]);
});
