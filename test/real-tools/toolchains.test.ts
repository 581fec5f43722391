import { realProjects } from '../support/real-projects.ts';

realProjects('toolchains.txt');
