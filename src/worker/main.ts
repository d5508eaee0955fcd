import { type Endpoint, expose } from 'comlink';
import { OpenDocument } from './open-document.ts';
import { inParts } from './long-texts.ts';

expose(new OpenDocument(), inParts(self as Endpoint));
