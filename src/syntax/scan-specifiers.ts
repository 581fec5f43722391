/** Comments and other strings are matched so that what they hold is passed over. */
const TOKEN =
  /\/\/.*|\/\*(?!\*)[\s\S]*?\*\/|\b(?:from|import|require)\s*(?:\(\s*)?(['"`])([^'"`\n]*)\1|"[^"\n]*"|'[^'\n]*'/g;

/** The specifiers in a text, found without parsing it. That is enough to tell which files a program reaches. */
export function scanSpecifiers(text: string): string[] {
  // Copy the string: in V8, a substring keeps the whole text in memory.
  return [...text.matchAll(TOKEN)].flatMap(([, , specifier]) => (specifier ? Buffer.from(specifier).toString() : []));
}
