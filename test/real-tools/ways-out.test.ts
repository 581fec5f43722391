import { realProjects } from '../support/real-projects.ts';

realProjects('ways-out.txt');
