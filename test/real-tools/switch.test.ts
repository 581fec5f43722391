import { realProjects } from '../support/real-projects.ts';

realProjects('switch.txt');
