import { testLibraryDatabase } from '../support/library-suite';
import * as model from './library-model';

testLibraryDatabase('0.1.0', model);
