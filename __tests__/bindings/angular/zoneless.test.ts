import { testRendering } from './rendering';
import { testServerRendering } from './server-rendering';
import { provideZonelessChangeDetection } from '@angular/core';

testServerRendering(provideZonelessChangeDetection());
testRendering(provideZonelessChangeDetection());
