/** tsc, and the programs that take its flags. */

import { isTypeScript } from '../../text/extensions.ts';
import type { CompilerOptions } from '../tsconfig.ts';
import { type Command, flagOf, switchOf } from './commands.ts';
import type { Evidence, Reader, Tool } from './reader.ts';

function outputOf(call: Command, options: CompilerOptions): Reader['output'] {
  if (switchOf(call, '--noEmit') ?? options.noEmit) return 'none';
  return (switchOf(call, '--emitDeclarationOnly') ?? options.emitDeclarationOnly) ? 'declarations' : 'built';
}

/** Given files, tsc reads no configuration, so only a flag can make it accept `.ts`. */
function withFiles(evidence: Evidence, call: Command): Reader[] {
  if (switchOf(call, '--rewriteRelativeImportExtensions', '--allowImportingTsExtensions')) return [];
  const inputs = evidence.inputsOf({ ...call, words: call.words.filter(isTypeScript) });
  const remedy = 'Add --rewriteRelativeImportExtensions to that script';
  return [
    {
      name: 'tsc with a list of files',
      file: evidence.manifest.path,
      output: 'copied',
      inputs,
      followsImports: true,
      remedy,
    },
  ];
}

export const tsc: Tool = (evidence) =>
  evidence.calls(/^(tsc|tsgo|tspc|ttsc|vue-tsc|tsc-watch|ngc)$/).flatMap((call) => {
    const { words, cwd } = call;
    if (switchOf(call, '--version', '--init', '--clean', '--showConfig', '--help')) return [];
    if (words.some((word) => isTypeScript(word) && !word.includes(' '))) return withFiles(evidence, call);
    let configs = [evidence.config(cwd, flagOf(call, '--project', '-p'))];
    if (switchOf(call, '--build', '-b')) {
      const named = words.flatMap((word) => (word.startsWith('-') ? [] : (evidence.config(cwd, word) ?? [])));
      configs = (named.length > 0 ? named : configs).flatMap((config) =>
        config ? [config, ...evidence.project.configs.referenced(config)] : [],
      );
    }
    return configs.flatMap((config) =>
      config
        ? { name: 'tsc', file: evidence.manifest.path, config, output: outputOf(call, config.options), inputs: [] }
        : [],
    );
  });
