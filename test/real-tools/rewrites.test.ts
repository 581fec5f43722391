import { realProjects } from '../support/real-projects.ts';

realProjects('rewrites.txt');
