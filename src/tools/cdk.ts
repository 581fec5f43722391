/** The AWS CDK runs the `app` of cdk.json in a shell. https://docs.aws.amazon.com/cdk/v2/guide/cli.html#cli-app-command */

import type { Tool } from './core/tool.ts';

export const cdk: Tool = {
  scriptsIn: (setup) =>
    setup.named(/^cdk\.json$/).flatMap((file) => ['app', 'build'].flatMap((key) => setup.scriptAt(file, [key]))),
};
