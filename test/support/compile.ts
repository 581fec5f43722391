import ts from 'typescript';

const libraries = new Map();

/** Runs tsc on a configuration in this process, and returns its errors as `file TScode`. */
export function compile(file, { emit = true, ...overrides } = {}) {
  const parsed = ts.getParsedCommandLineOfConfigFile(file, overrides, {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic() {},
  });
  const host = ts.createCompilerHost(parsed.options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, ...rest) => {
    if (!name.includes('/typescript/lib/')) return getSourceFile(name, ...rest);
    if (!libraries.has(name)) libraries.set(name, getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  const { fileNames, options, projectReferences, errors } = parsed;
  const program = ts.createProgram({
    rootNames: fileNames,
    options,
    projectReferences,
    host,
    configFileParsingDiagnostics: errors,
  });
  const diagnostics = ts.getPreEmitDiagnostics(program);
  if (emit) program.emit();
  return diagnostics.map(
    ({ file: source, code }) => `${source?.fileName.split('/').slice(-3).join('/') ?? ''} TS${code}`,
  );
}
