import { describe, expect, test } from 'vitest';
import { empty, example, expectRun, resolves, tsconfig } from '../support/project.ts';

const paths = { '@/*': ['./src/*'], '@ui/*': ['./src/ui/*'], '@env': ['./src/env.ts'], '@up/*': ['../shared/*'] };
const files = {
  ...empty('app/src/env.ts', 'app/src/ui/index.ts', 'app/src/ui/tab.tsx', 'app/src/logo.svg', 'shared/a.ts'),
  'app/package.json': { type: 'module' },
  'app/tsconfig.json': tsconfig({ paths }),
};
const main = 'app/src/ui/main.ts';

describe('--aliases relative', () => {
  resolves({ main, files, options: { aliases: 'relative' } }, [
    ['@/env', '../env.ts'],
    ['@env', '../env.ts'],
    ['@/ui', './index.ts'],
    ['@ui/tab', './tab.tsx'],
    ['@/logo.svg?url', '../logo.svg?url'],
    ['@up/a', '../../../shared/a.ts'],
    ['@/gone', null, 'unresolved'],
  ]);
  resolves({ main, files, options: { aliases: 'relative', to: 'js' } }, [['@env', '../env.js']]);
});

describe('--aliases subpath', () => {
  const options = { aliases: 'subpath' };
  const importing = (...specifiers) => specifiers.map((text) => `import '${text}';\n`).join('');
  const manifest = (imports) => ({ 'app/package.json': { type: 'module', imports } });

  example('adds the entries that are used, after those that exist', {
    files: { ...files, ...manifest({ '#z': './z.js' }), [main]: importing('@/ui', '@ui/tab', '@env') },
    options,
    after: {
      ...manifest({ '#z': './z.js', '#env': './src/env.ts', '#src/*': './src/*', '#ui/*': './src/ui/*' }),
      [main]: importing('#src/ui/index.ts', '#ui/tab.tsx', '#env'),
    },
  });

  example('uses an entry that already fits', {
    files: { ...files, ...manifest({ '#src/*': './src/*' }), [main]: importing('@/env') },
    options,
    after: { [main]: importing('#src/env.ts') },
  });

  example('never changes a key that means something else', {
    files: { ...files, ...manifest({ '#src/*': './dist/*' }), [main]: importing('@/env') },
    options,
    after: { [main]: importing('@/env.ts') },
    findings: ['node-alias'],
  });

  resolves({ main, files, options }, [['@up/a', '@up/a.ts', 'node-alias']]);

  test('says what the output of a build then needs', async () => {
    const compilerOptions = { paths, outDir: 'dist', rewriteRelativeImportExtensions: true };
    const { findings } = await expectRun({
      files: { ...files, 'app/tsconfig.json': { compilerOptions }, [main]: importing('@env') },
      options: { ...options, unsafe: true },
      after: { ...manifest({ '#env': './src/env.ts' }), [main]: importing('#env') },
      findings: ['not-rewritten-on-emit'],
    });
    expect(findings[0].message).toContain('point the entries into ./dist');
  });
});
