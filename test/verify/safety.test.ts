/** Which scripts `--verify auto` may run. Every program here is a stand-in that only writes to a log. */
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Project } from '../../src/project/project.ts';
import { Toolchain } from '../../src/tools/core/toolchain.ts';
import { Checks } from '../../src/tools/verification/checks.ts';
import { isWindows, Sandbox } from '../support/project.ts';

const HARM = 'aws s3 rm s3://site';
const OTHER_SCRIPTS = { web: HARM, 'db:up': 'psql -f schema.sql', unit: 'vitest run', prepack: HARM };
const FILES = {
  'tools/assemble': `#!/bin/sh\n${HARM}\n`,
  'tools/bundle': '#!/usr/bin/env bash\nset -euo pipefail\nrm -rf dist\ntsc -p "$1"\n',
  'tools/plain': `${HARM}\n`,
  'tools/function.sh': `finish() { ${HARM}; }\nfinish\n`,
  'tools/keyword.sh': `function finish {\n${HARM}\n}\n`,
  'tools/quote.sh': `cat <<END\nit's built\nEND\n${HARM}\n`,
  'tools/elsewhere.sh': 'cd "$(dirname "$0")/../site"\nnpm run pages\n',
  'tools/node-script': '#!/usr/bin/env node\nconst aws = 1;\n',
  Makefile: `CLOUD = aws\nall: lib\nlib:\n\t@tsc\nsite: lib assets\nassets:\n\t$(CLOUD) s3 cp a b\n`,
  'computed/Makefile': 'include rules.mk\n',
  'node_modules/.bin/prisma': '',
  'site/package.json': { name: 'site', scripts: { pages: HARM, 'g:pages': HARM, types: 'tsc' } },
  'turbo.json': { tasks: { smoke: { with: ['site#pages'] } } },
};

const MAY_RUN = [
  'tsc -p tsconfig.build.json',
  'rimraf dist && tsup src/index.ts --format cjs,esm --dts',
  'prisma generate && next build',
  'npx prisma generate',
  'drizzle-kit check',
  'wrangler types && tsc',
  'wrangler deploy --dry-run --outdir dist',
  'svelte-kit sync && svelte-check',
  'astro sync && astro check',
  'vite build --mode preview',
  'cross-env NODE_ENV=production webpack',
  'dotenv -e .env.test -- jest',
  'napi build --platform --release',
  'electron-builder --publish never',
  'vitest run sync upload',
  'eslint src/deploy scripts/migrate.ts',
  'node scripts/build.js',
  'tsx scripts/bundle.ts --minify',
  'crate-it compile',
  'tsc && node scripts/fix-esm.js',
  'tsc && node scripts/copy-migrations.js',
  'node -r ./register.js dev/build.js',
  'hardhat compile',
  'oxfmt -c .config/oxfmt.json --check',
  'prettier -c .',
  'uvu test sync',
  'node --run unit',
  'nr unit',
  'run-s unit',
  'npm run absent --if-present',
  'pnpm -r run types',
  'turbo run types',
  'git diff --exit-code',
  'terraform validate',
  'rsync -a assets/ dist/',
  "find dist -name '*.map' -exec rm {} +",
  'git ls-files | xargs prettier --check',
  'bash tools/bundle tsconfig.json',
  './tools/node-script',
  'make',
  'make lib',
];

const MAY_NOT_RUN = [
  'oxfmt -c .config/oxfmt.json',
  'deno fmt -c deno.json',
  'node ace migration:run',
  'tsc && node dist/run-migrations.js',
  'tsx src/db/seeds/index.ts',
  'node scripts/deploy/index.js',
  'node scripts/lint-fix.js',
  'node -r ./register.js scripts/deploy.js',
  'node --import ./seed.mjs scripts/build.mjs',
  `node -e "require('./scripts/deploy')"`,
  'python -m awscli s3 ls',
  `awk 'BEGIN { system("true") }'`,
  'electron-builder -p always',
  'hardhat test --network mainnet',
  'directus bootstrap',
  'cockroach sql -f schema.sql',
  'prisma migrate deploy && next build',
  'prisma db push --accept-data-loss',
  'npx prisma db execute --file a.sql',
  'prisma generate --sql',
  'drizzle-kit push',
  'drizzle-kit studio',
  'knex migrate:latest',
  'sequelize db:seed:all',
  'typeorm-ts-node-commonjs migration:run -d src/db.ts',
  'node --require ts-node/register ./node_modules/typeorm/cli.js migration:run',
  'mikro-orm schema:fresh --run',
  'supabase db reset',
  'supabase gen types typescript --linked',
  'psql "$DATABASE_URL" -f schema.sql',
  'mysql app < schema.sql',
  'mongosh --eval "db.dropDatabase()"',
  'redis-cli flushall',
  'vite build && aws s3 sync dist s3://site',
  'aws cloudfront create-invalidation --paths "/*"',
  'gcloud app versions delete old',
  'gsutil -m cp -r dist gs://site',
  'az webapp up',
  'firebase hosting:channel:create next',
  'wrangler pages deploy dist',
  'wrangler d1 migrations apply app',
  'vercel --prod',
  'netlify build',
  'fly launch',
  'heroku restart',
  'cdk synth',
  'pulumi up --yes',
  'terraform apply',
  'kubectl apply -f k8s',
  'helm upgrade app chart',
  'docker compose up -d && jest',
  'sentry-cli sourcemaps inject dist',
  'doppler run -- next build',
  'rsync -a dist/ host:/srv',
  'scp -r dist host:/srv',
  'git clean -fdx',
  'skiff pages deploy out',
  'skiff --verbose upload',
  'skiff $ACTION',
  'electron-builder --publish always',
  'node scripts/cli.js db reset',
  'node scripts/uploadAssets.js',
  `node -e "require('child_process').execSync(process.env.NEXT)"`,
  `retry --times 3 -- ${HARM}`,
  `with-env "${HARM}"`,
  'dotenv -e .env -- psql',
  'concurrently -k tsc psql',
  'concurrently "npm:unit -- --watch"',
  'node --run web',
  'node --run=db:up',
  'npm pack',
  'attw --pack .',
  'npm --registry example.test run web',
  'npm run "$TARGET"',
  'nr web',
  'pnpm --parallel run pages',
  'pnpm prune',
  'yarn g:pages',
  'cd site && yarn run -T web',
  'turbo run smoke',
  'nx run-many -t deploy',
  'ls dist | xargs -n 1 gsutil cp',
  'find dist -type f -exec s3cmd put {} s3://site \\;',
  'sh tools/assemble',
  './tools/assemble',
  'tools/plain',
  '. ./tools/assemble',
  'sh tools/function.sh',
  'bash tools/keyword.sh',
  'bash tools/quote.sh',
  'sh tools/elsewhere.sh',
  'sh tools/generated.sh',
  'cat tools/assemble | sh',
  'eval "$NEXT"',
  '$BUILDER dist',
  'make site',
  'make -C computed',
  'just build',
];

function checksOf(scripts) {
  const manifest = { workspaces: ['site'], scripts: { ...OTHER_SCRIPTS, ...scripts } };
  const project = new Project(new Sandbox({ ...FILES, 'package.json': manifest }).root, undefined);
  const own = new Checks(project, new Toolchain(project, project.cwd)).in(project.manifests.in(project.cwd));
  return own.checks.map(({ command }) => command);
}

test.each(MAY_RUN)('%s may run', (build) => {
  expect(checksOf({ build })).toEqual(['npm run build']);
});

test.each(MAY_NOT_RUN)('%s may not run', (build) => {
  expect(checksOf({ build })).not.toContain('npm run build');
});

test.each([
  [{ build: 'tsc', postbuild: HARM }],
  [{ build: 'tsc', prebuild: HARM }],
  [{ build: 'npm t', test: HARM }],
  [{ build: 'npm run again -- a', again: 'npm run again -- b' }],
])('nor may the build of %j', (scripts) => {
  expect(checksOf(scripts)).not.toContain('npm run build');
});

test.each([
  ['prisma generate && prisma migrate deploy && next build', ['prisma generate', 'next build']],
  [`tsc && ${HARM} && rm -rf reports`, ['tsc']],
  [`cd site && ${HARM} && vite build`, ['cd site && vite build']],
  ['. ./tools/assemble && jest', []],
  [`${HARM} || tsc`, []],
])('of %s, the parts %j are tried', (build, parts) => {
  expect(checksOf({ build })).toEqual(parts);
});

describe.skipIf(isWindows)('a run', () => {
  test('builds before and after, and never migrates the database', () => {
    const box = new Sandbox({
      'package.json': { scripts: { build: 'prisma migrate deploy && next build' } },
      'a.ts': '',
      'main.ts': `import './a';`,
    });
    for (const name of ['prisma', 'next']) {
      box.write({ [`node_modules/.bin/${name}`]: `#!/bin/sh\necho ${name} "$@" >> ran.log\n` });
      fs.chmodSync(box.path(`node_modules/.bin/${name}`), 0o755);
    }
    const { status, stderr } = box.cli(['--verify', 'auto']);
    expect([status, box.read('ran.log'), box.read('main.ts')]).toEqual([
      0,
      'next build\nnext build\n',
      `import './a.ts';`,
    ]);
    expect(stderr).toContain('npm run build, because it may change stored data (prisma migrate deploy)');
  });
});
