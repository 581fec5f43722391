import { realProjects } from '../support/real-projects.ts';

realProjects('commands.txt');
