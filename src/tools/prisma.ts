/** Prisma runs a command that seeds the database. https://www.prisma.io/docs/orm/prisma-migrate/workflows/seeding */

import type { Tool } from './core/tool.ts';

export const prisma: Tool = {
  programs: /^prisma$/,
  scriptsIn: (setup) => [
    ...(setup.manifest.fields.prisma ? setup.scriptAt(setup.manifest.path, ['prisma', 'seed']) : []),
    ...setup.named(/^prisma\.config\./).flatMap((file) => setup.scriptAt(file, ['migrations', 'seed'])),
  ],
};
