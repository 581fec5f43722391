import { realProjects } from '../support/real-projects.ts';

realProjects('scripts.txt');
