import { realProjects } from '../support/real-projects.ts';

realProjects('formats.txt');
