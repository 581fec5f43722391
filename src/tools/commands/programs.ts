/**
 * The programs that scripts call: how each one's command line is read, and what running it does. A program may stand in
 * several rows, which add up. How a tool compiles sources, or starts other commands, is in that tool's own file.
 */

import { memoize } from '../../base/memoize.ts';

/** What a command does besides checking. Each completes "it …". */
export const EFFECTS = {
  serves: 'starts a server',
  watches: 'watches files',
  publishes: 'publishes or deploys',
  changesData: 'may change stored data',
  fixes: 'fixes files',
  downloads: 'downloads',
  connects: 'may reach a cloud or a database',
  changesGit: 'changes the git repository',
  changesMachine: 'acts outside the project',
  isUnreadable: 'runs commands that the codemod cannot read',
} as const;

export type Effect = (typeof EFFECTS)[keyof typeof EFFECTS];

export interface Program {
  /**
   * What its arguments are. Without it, they may be subcommands, or another command.
   * `text`: anything, whatever it spells. `paths`: files and patterns, with flags that matter to its tool.
   * `tasks`: scripts that it runs in the workspaces. `scripts`: a package manager's commands and scripts.
   */
  takes?: 'text' | 'paths' | 'tasks' | 'scripts';
  /** It neither loads nor compiles a source. It may read sources as text or for their types, in any spelling. */
  compilesNothing?: boolean;
  checksTypes?: boolean;
  /** What it does, if its arguments match. They are joined by spaces. */
  effects: [effect: Effect, args: RegExp][];
  /** The arguments under which it is known to do nothing but check or build, on this machine. */
  isSafeWith?: RegExp;
}

type Row = [names: string, program: Partial<Program>];

const { serves, watches, publishes, fixes, downloads, connects, changesGit, changesMachine, isUnreadable } = EFFECTS;

function does(effect: Effect, args = /^/): Partial<Program> {
  return { effects: [[effect, args]] };
}

/** A client of a cloud or a database is run only with the subcommands that are known to stay on the machine. */
function client(isSafeWith?: RegExp): Partial<Program> {
  return { ...does(connects), isSafeWith };
}

const READING: Row[] = [
  ['echo printf for rm rimraf mkdir cp mv cat grep git', { takes: 'text' }],
  [
    `eslint prettier biome oxlint oxfmt stylelint xo jest mocha ava vitest uvu tap karma tsc tsgo vue-tsc babel swc esbuild tsup
    tsdown del del-cli premove mkdirp shx cpy cpx copyfiles ncp touch ls chmod ln sed test [ [[ case export set exit`,
    { takes: 'paths' },
  ],
  ['turbo nx lage wsrun ultra', { takes: 'tasks' }],
  ['npm pnpm yarn bun lerna run nr run-s run-p npm-run-all npm-run-all2', { takes: 'scripts' }],
  ['tsc tsgo vue-tsc tspc ttsc ngc svelte-check', { checksTypes: true }],
  [
    `: [ attw cat changeset chmod copy copyfiles cp cpr cpx cpy date del del-cli echo exit export false find for git grep
    husky install is-ci jq lefthook lessc license-checker lint-staged ln ls mkdir mkdirp move mv ncp node-gyp nx pack
    patch-package premove printf publint publish pwd rename rimraf rm rmdir rsync safe-publish-latest sass sed set shx
    simple-git-hooks sleep tar tee test touch trash true turbo wait zip
    api-extractor biome oxfmt oxlint prettier stylelint svelte-check svelte-kit tslint typedoc xo
    bundlesize bundlewatch check-export-map cspell depcheck es-check knip markdownlint markdownlint-cli2
    graphql-codegen postcss size-limit tailwindcss terser uglifyjs`,
    { compilesNothing: true },
  ],
];

const LOCAL_TOOLS: Row[] = [
  ['nodemon chokidar onchange watchexec ts-node-dev tsnd tsc-watch', does(watches)],
  [
    'tsc tsgo vue-tsc rollup rolldown webpack babel swc vite vitest mocha ava tsdown sass postcss tailwindcss',
    does(watches, /(^| )-w( |$)/),
  ],
  ['vitest', does(watches, /^(watch|dev)( |$)/)],
  ['ng', does(watches, /^test(?!.* --(no-watch|watch=false))/)],
  ['karma', does(watches, /^start(?!.* --single-run)/)],
  ['vite next storybook', does(serves, /^(?!.*\bbuild\b)(-|$)/)],
  ['parcel', does(serves, /^(?!build)/)],
  ['http-server live-server webpack-dev-server browser-sync sirv server-test pm2 cypress', does(serves)],
  ['playwright', does(serves, /^test/)],
  ['playwright puppeteer', does(downloads, /\binstall/)],
  ['prettier oxfmt', does(fixes, /(^| )-\w*w\w*( |$)/)],
  ['jest vitest ava', does(fixes, /(^| )(-u|--update)( |$)/)],
  // -c names a config file to oxfmt. https://oxc.rs/docs/guide/usage/formatter/cli.html
  ['oxfmt sort-package-json pretty-quick', does(fixes, /^(?!.*(--check|--list-different))/)],
  ['lint-staged nano-staged automd doctoc pinst clean-package clean-pkg-json', does(fixes)],
  [
    'publish gh-pages surge np bumpp changelogen codecov coveralls chromatic pkg-pr-new standard-version',
    does(publishes),
  ],
  ['electron-builder', does(publishes, /(^| )-p (?!never)/)],
  ['awk gawk', does(isUnreadable, /\bsystem\b|\| *("|getline)/)],
  ['changeset', does(publishes, /^(version|tag)/)],
  ['curl wget degit giget pnpx ni nci nlx nup corepack', does(downloads)],
  ['husky lefthook simple-git-hooks', does(changesGit)],
  ['sudo su kill killall pkill kill-port systemctl launchctl crontab brew apt apt-get pip pip3', does(changesMachine)],
  [
    'eval just task mise moon rush nps bnr better-npm-run run-script-os per-env cross-os cmd pwsh powershell fish',
    does(isUnreadable),
  ],
  ['deno', does(isUnreadable, /^task\b/)],
  // These write generated types into the project. https://svelte.dev/docs/kit/cli#svelte-kit-sync
  ['svelte-kit astro', { isSafeWith: /^sync( |$)/ }],
  ['git', does(downloads, /\b(clone|fetch|pull|submodule)\b/)],
  ['git', does(publishes, /\bpush\b/)],
  [
    'git',
    {
      ...does(changesGit),
      isSafeWith: /^(--no-pager )?(diff|status|log|show|describe|grep|ls-files|rev-parse|rev-list|merge-base)( |$)/,
    },
  ],
];

const CLIENTS: Row[] = [
  [
    `aws awscli aws-vault gcloud gsutil bq az azd func doctl linode-cli hcloud oci ibmcloud fly flyctl heroku railway render
    kubectl kustomize skaffold eksctl pulumi cdk cdktf sst serverless sls sam amplify ampx arc eb firebase supabase
    convex deployctl eas fastlane shopify sentry-cli datadog-ci newrelic snyk lhci percy gh glab jsr ovsx rover
    oc argocd cf sf sfdx clasp stripe twilio contentful algolia directus apollo hive http https xh grpcurl
    crowdin lokalise2 doppler infisical op vault chamber dotenv-vault ansible ansible-playbook
    docker docker-compose podman ssh scp sftp ftp lftp nc rclone s3cmd mc
    psql pg_dump pg_restore createdb dropdb mysql mysqladmin mysqldump mariadb sqlcmd sqlite3 cqlsh clickhouse-client
    pg_dumpall mongodump mongoexport influx cockroach surreal cypher-shell elasticdump fauna dynamodb
    mongo mongosh mongorestore mongoimport redis-cli valkey-cli turso pscale neon neonctl atlas xata edgedb gel hasura
    knex sequelize sequelize-cli typeorm typeorm-ts-node-commonjs typeorm-ts-node-esm mikro-orm mikro-orm-esm
    kysely kysely-codegen pgtyped dbmate flyway liquibase sqitch goose alembic postgrator umzug`,
    client(),
  ],
  // https://www.prisma.io/docs/orm/reference/prisma-cli-reference. With --sql, generate asks the database.
  ['prisma zenstack', client(/^(generate(?!.* --sql)|validate|version|format --check)( |$)/)],
  // https://orm.drizzle.team/docs/kit-overview
  ['drizzle-kit', client(/^(check|generate|export)(:\w+)?( |$)/)],
  // https://developers.cloudflare.com/workers/wrangler/commands/
  ['wrangler', client(/^(types|build|pages functions build|deploy( .*)? --dry-run)( |$)/)],
  ['vercel vc', client(/^build( |$)/)],
  ['netlify ntl', client(/^build( .*)? --offline( |$)/)],
  ['terraform tofu', client(/^(validate|fmt( .*)? -check)( |$)/)],
  ['helm', client(/^(lint|template)( |$)/)],
  ['vsce', client(/^(package|ls)( |$)/)],
  ['payload medusa strapi keystone sanity', client(/^(build|generate:(types|importmap))( |$)/)],
  ['hardhat forge truffle', client(/^(compile|build|test|typechain|clean)(?!.* --(network|fork-url|rpc-url))( |$)/)],
  ['rsync', does(connects, /[:$]/)],
];

const ROWS = [...READING, ...LOCAL_TOOLS, ...CLIENTS].map(([names, program]): [Set<string>, Partial<Program>] => [
  new Set(names.split(/\s+/)),
  program,
]);

/** All that the table says of a program. For one that it does not have, that is an empty list of effects. */
export const programNamed = memoize((name: string): Program => {
  const rows = ROWS.flatMap(([names, program]) => (names.has(name) ? program : []));
  return Object.assign({}, ...rows, { effects: rows.flatMap(({ effects = [] }) => effects) });
});
