import { testUnderOtherOptions } from '../support/with-tools.ts';

testUnderOtherOptions([2, 2]);
