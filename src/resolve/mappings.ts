/** package.json's `imports` and `exports`, through enhanced-resolve's implementation of Node's algorithm. */
import { dependency } from '../base/dependency.ts';
import { isObject } from '../project/json.ts';
import type { Manifest } from '../project/manifests.ts';

type Processor = (request: string, conditions: Set<string>) => [targets: string[], key: string | null];

// The full resolver answers only with a file that exists. These say what a mapping names, existing or not.
const entrypoints = dependency<Record<'processImportsField' | 'processExportsField', (field: unknown) => Processor>>(
  'enhanced-resolve/lib/util/entrypoints.js',
);

export const RUNTIME_CONDITIONS: readonly string[] = ['node', 'import', 'module-sync'];

/** What a request maps to. It is `#name` for `imports`, and `.` or `./name` for `exports`. */
export function mappedTargets(
  manifest: Manifest | undefined,
  request: string,
  conditions: readonly string[],
): string[] {
  const field = fieldFor(manifest, request);
  if (!field) return [];
  try {
    const { processImportsField, processExportsField } = entrypoints();
    const [targets] = (request.startsWith('#') ? processImportsField : processExportsField)(field)(
      request,
      new Set(conditions),
    );
    return targets;
  } catch {
    // Node refuses such a field or request too.
    return [];
  }
}

function fieldFor(manifest: Manifest | undefined, request: string): unknown {
  return request.startsWith('#') ? manifest?.fields.imports : manifest?.fields.exports;
}

/** Each chain of nested conditions in a field. */
function conditionChains(value: unknown, above: string[]): string[][] {
  if (Array.isArray(value)) return value.flatMap((item) => conditionChains(item, above));
  if (!isObject(value)) return [above];
  return Object.entries(value).flatMap(([key, inner]) =>
    conditionChains(inner, /^[#.]/.test(key) ? above : [...above, key]),
  );
}

const chainsByField = new WeakMap<object, string[][]>();

/** Sets of conditions that between them reach every branch of the field. Node's own come first. */
export function conditionSets(manifest: Manifest, request: string, custom: readonly string[]): string[][] {
  const field = fieldFor(manifest, request);
  const first = [...RUNTIME_CONDITIONS, ...custom];
  if (typeof field !== 'object' || field === null) return [first];
  let chains = chainsByField.get(field);
  if (!chains) {
    chains = [...new Map(conditionChains(field, []).map((chain) => [String(chain), chain])).values()];
    chainsByField.set(field, chains);
  }
  return [first, ...chains];
}
