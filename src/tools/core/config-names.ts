const TOOLS =
  'ava|babel|commitlint|cypress|ecosystem|eslint|jest|lint-staged|playwright|postcss|prettier|release|rollup|stylelint|tailwind|tsup|typedoc|vite|vitest|webpack';
const DOTTED = 'babel|commitlint|eslint|lintstaged|mocha|ncu|prettier|release|stylelint';

/** The config files that their tool also finds with the extension `.cjs`. */
export const ALSO_READ_AS_CJS = new RegExp(
  `^((${TOOLS})\\.config|\\.(${DOTTED})rc|jest\\.preset|nyc\\.config|gulpfile)\\.js$`,
);

/** The names under which tools look for their config files. */
export const CONFIG_NAME =
  /^\.|[.-](config|conf|preset)([.-].+)?\.[cm]?[jt]s$|^(?!(pro|make)file)\w+file(\.\w+)?\.[cm]?[jt]s$|^ormconfig\./;
