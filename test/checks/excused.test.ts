/** An error is something that a person must fix. */
import { describe } from 'vitest';
import { example, tsconfig } from '../support/project.ts';

describe('a broken import in a fixture', () => {
  const files = (scripts, rest) => ({
    'package.json': { scripts, devDependencies: { 'ts-node': '10.9.2', mocha: '11.7.0' } },
    'tsconfig.json': tsconfig({}, rest),
    'test/fixtures/input.ts': `import './absent';`,
  });
  example('is an error where tsc compiles it', { files: files({ check: 'tsc' }), findings: ['unresolved'] });
  example('is a warning under a tsconfig that nothing runs', { files: files({}), findings: ['left-as-written'] });
  example('is a warning beside a loader, which compiles only what is imported', {
    files: files({ check: 'tsc', test: 'mocha -r ts-node/register' }, { exclude: ['test/fixtures'] }),
    findings: ['left-as-written'],
  });
});

describe('a default import of a file that exports none', () => {
  const files = (name) => ({
    'tsconfig.json': tsconfig({}),
    [name]: 'export {};',
    'main.ts': `import A from './${name}'; new A();`,
  });
  example('is an error', { files: files('blur.ts'), findings: ['missing-export'] });
  example('is none for a worker, since a bundler supplies it', { files: files('blur.worker.ts') });
  example('is an error for a worker too, where Node is to load it', {
    files: files('blur.worker.ts'),
    options: { node: true },
    findings: ['missing-export'],
  });
});
