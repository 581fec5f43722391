/** Packages that list, copy or print, and load no code. */
export const HANDLES_FILES =
  /^(node:)?(fs|fs\/promises|path|url|os|util|process|assert|crypto|zlib)$|^(fs-extra|graceful-fs|(fast-|tiny)?glob(by)?|fdir|rimraf|del|cpy|mkdirp|chokidar|chalk|picocolors|kleur|dotenv)$/;
