import { expose } from 'comlink';
import { OpenDocument } from './open-document.ts';

expose(new OpenDocument());
