import { type Endpoint, expose } from 'comlink';
import { inParts } from '../protocol/long-texts.ts';
import { OpenDocument } from './document/open-document.ts';

expose(new OpenDocument(), inParts(self as Endpoint));
