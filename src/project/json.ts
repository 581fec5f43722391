import type * as Yaml from 'yaml';
import { dependency } from '../base/dependency.ts';
import { causeOf } from '../base/errors.ts';
import { parseWithComments } from '../settings-files/json.ts';
import { read, readText } from './read.ts';

const yaml = dependency<typeof Yaml>('yaml');

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value under some keys. */
export function at(data: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (isObject(value) ? value[key] : undefined), data);
}

/** The strings of a list, or a lone string as a list. */
export function stringsOf(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === 'string');
}

/** Reads a JSON object, in any encoding, with comments and trailing commas. Throws an error that gives the cause. */
export function readJsonObject(file: string): JsonObject {
  const result = read(file);
  if (result.kind !== 'text') throw new Error(result.cause.toLowerCase());
  let value: unknown;
  try {
    value = JSON.parse(result.source.text);
  } catch {
    value = parseWithComments(result.source.text);
  }
  if (!isObject(value)) throw new Error('it does not hold a JSON object');
  return value;
}

/** Throws an error that gives the cause. */
export function parseYaml(text: string): unknown {
  try {
    return yaml().parse(text, { logLevel: 'error' });
  } catch (error) {
    throw new Error(`it is not valid YAML (${causeOf(error).replace(/:?\n[\s\S]*/, '')})`);
  }
}

/** A file of JSON or YAML. Nothing if it is missing or broken. */
export function readData(file: string): unknown {
  const text = readText(file);
  try {
    if (text === '') return undefined;
    return /^\s*[{/]/.test(text) && !/\.ya?ml$/.test(file) ? readJsonObject(file) : parseYaml(text);
  } catch {
    return undefined;
  }
}
