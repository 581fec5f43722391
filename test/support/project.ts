import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { migrate } from '../../src/index.ts';

export const REPO = path.resolve(import.meta.dirname, '../..');
export const BIN = path.join(REPO, 'bin/correct-ts-specifiers.js');
export const TOOLCHAINS = path.join(REPO, 'test/toolchains/node_modules');
export const isWindows = process.platform === 'win32';

export const link = (target) => ({ linkTo: target });
export const tsconfig = (compilerOptions, rest = {}) => ({
  compilerOptions: { noEmit: true, allowImportingTsExtensions: true, ...compilerOptions },
  ...rest,
});

const bytesOf = (content) =>
  Buffer.from(
    typeof content === 'string' || Buffer.isBuffer(content) ? content : `${JSON.stringify(content, null, 2)}\n`,
  );

export function spawn(command, args, options) {
  const { NO_COLOR, FORCE_COLOR, GITHUB_WORKSPACE, ...env } = process.env;
  const result = spawnSync(command, args, { maxBuffer: 1 << 28, ...options, env: { ...env, ...options.env } });
  if (result.error) throw result.error;
  return { status: result.status, bytes: result.stdout, stdout: String(result.stdout), stderr: String(result.stderr) };
}

/** A folder outside the checkout, removed when the test ends. Contents are text, bytes, JSON or a `link()`. */
export class Sandbox {
  constructor(files = {}, home = os.tmpdir()) {
    this.root = fs.realpathSync.native(fs.mkdtempSync(path.join(home, 'specifiers-')));
    onTestFinished(() => fs.rmSync(this.root, { recursive: true, force: true }));
    this.write({ 'package.json': { type: 'module' }, ...files });
  }

  static copyOf(folder, into = '.') {
    const box = new Sandbox();
    fs.cpSync(path.join(REPO, folder), box.path(into), { recursive: true });
    return box;
  }

  path(name) {
    return path.join(this.root, name);
  }

  write(files) {
    for (const [name, content] of Object.entries(files)) {
      const file = this.path(name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      if (content === null) fs.rmSync(file, { force: true });
      else if (content.linkTo) fs.symlinkSync(path.resolve(path.dirname(file), content.linkTo), file, 'junction');
      else fs.writeFileSync(file, bytesOf(content));
    }
  }

  /** Makes packages that the checkout has installed visible here. */
  install(...names) {
    for (const name of names) this.write({ [`node_modules/${name}`]: link(path.join(REPO, 'node_modules', name)) });
    return this;
  }

  /** Makes everything in test/toolchains visible here, TypeScript 5 included. */
  withToolchains() {
    this.write({ node_modules: link(TOOLCHAINS) });
    return this;
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  snapshot() {
    return snapshot(this.root);
  }

  migrate(options = {}) {
    return migrate({ ...options, cwd: this.path(options.cwd ?? '.') });
  }

  run(command, args, options = {}) {
    return spawn(command, args, { ...options, cwd: this.path(options.cwd ?? '.') });
  }

  cli(args = [], options = {}) {
    return this.run(process.execPath, [BIN, ...args], options);
  }

  /** npm is a .cmd file on Windows, which only a shell runs. */
  npm(args, options = {}) {
    const result = this.run('npm', isWindows ? args.map((arg) => `"${arg}"`) : args, { shell: isWindows, ...options });
    expect(result.status, result.stderr).toBe(0);
    return result;
  }

  tool(script, args = []) {
    return this.run(process.execPath, [path.resolve(REPO, 'node_modules', script), ...args]);
  }
}

/** Every file's bytes, one character each, without following links. */
export function snapshot(root, prefix = '', into = {}) {
  for (const entry of fs.readdirSync(path.join(root, prefix), { withFileTypes: true })) {
    const name = prefix + entry.name;
    if (entry.isFile()) into[name] = fs.readFileSync(path.join(root, name), 'latin1');
    else if (entry.isDirectory() && entry.name !== '.git' && entry.name !== '.cache') snapshot(root, `${name}/`, into);
  }
  return into;
}

/** Runs on `files` and expects exactly `after` to change, exactly these finding codes, and a second run to be idle. */
export async function expectRun({ files, options = {}, after = {}, findings = [] }) {
  const box = new Sandbox(files);
  const wanted = box.snapshot();
  for (const [name, content] of Object.entries(after)) wanted[name] = bytesOf(content).toString('latin1');
  const report = await box.migrate(options);
  expect(box.snapshot()).toEqual(wanted);
  expect(report.findings.map(({ code }) => code)).toEqual(findings);
  expect((await box.migrate(options)).changes).toEqual([]);
  return report;
}

export function example(name, run) {
  test(name, () => expectRun(run));
}

/** One test per row: `[text, corrected text if it differs, ...finding codes]` of the file `main`. */
export function rewrites({ main = 'main.ts', files = {}, options = {} }, rows) {
  for (const [before, corrected, ...findings] of rows) {
    example(JSON.stringify(before), {
      files: { ...files, [main]: before },
      options,
      after: { [main]: corrected ?? before },
      findings,
    });
  }
}

/** As `rewrites`, for rows of bare specifiers in `import '…'`. */
export function resolves(setting, rows) {
  const statement = (specifier) => specifier && `import '${specifier}';`;
  rewrites(
    setting,
    rows.map(([before, corrected, ...findings]) => [statement(before), statement(corrected), ...findings]),
  );
}

export const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));
