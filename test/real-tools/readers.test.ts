import { realProjects } from '../support/real-projects.ts';

realProjects('readers.txt');
