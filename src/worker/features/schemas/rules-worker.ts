/** A worker of its own for Schematron, so that a rule can be stopped. It keeps the rules compiled. */
import { expose } from 'comlink';
import { runRules } from '../../../addons/schematron.ts';
import type { RulesJob } from '../../../validation/schematron/rule-set.ts';
import { type SentDocument, treeOfSent } from '../../document/helper-tree.ts';

const checking = { runRules: (document: SentDocument, job: RulesJob) => runRules(treeOfSent(document), job) };

export type Checking = typeof checking;

expose(checking);
