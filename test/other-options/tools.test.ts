import { underOtherOptions } from '../support/real-projects.ts';

underOtherOptions('toolchains.txt', 'ways-out.txt');
