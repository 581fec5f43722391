import { testUnderOtherOptions } from '../support/with-tools.ts';

testUnderOtherOptions([1, 2]);
