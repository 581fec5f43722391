import { underOtherOptions } from '../support/real-projects.ts';

underOtherOptions('readers.txt', 'rewrites.txt', 'switch.txt');
