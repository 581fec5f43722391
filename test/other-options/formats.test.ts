import { underOtherOptions } from '../support/real-projects.ts';

underOtherOptions('formats.txt', 'commands.txt');
