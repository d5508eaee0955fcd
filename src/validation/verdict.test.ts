import { expect, it } from 'vitest';
import { verdictAgainst } from './verdict.ts';

const passes = (schema) => ({ names: [schema], valid: true, findings: [] });
const fails = (schema) => ({ names: [schema], valid: false, findings: [{ severity: 'error' }] });
const untold = (schema, notValidated?) => ({ names: [schema], valid: undefined, findings: [], notValidated });

it.each([
  ['Well-formed and valid against a and b', [passes('a'), passes('b')]],
  ['Well-formed, but invalid against a and c: 2 errors. Valid against b', [fails('a'), passes('b'), fails('c')]],
  ['Well-formed and valid against b. a cannot be used', [untold('a'), passes('b')]],
  ['Well-formed. Not validated: Too deep.', [untold('a', 'Too deep.')]],
  ['Well-formed. Not validated against a: Too deep. b cannot be used', [untold('a', 'Too deep.'), untold('b')]],
  ['Well-formed and valid against a (phase p)', [{ ...passes('a'), phase: 'p' }]],
  [
    'Well-formed and valid against a, with 1 warning',
    [{ ...passes('a'), findings: [{ severity: 'warning', code: 'broken-rule' }] }],
  ],
  ['Well-formed and valid against a. No rule of b applies', [passes('a'), { ...passes('b'), isIdle: true }]],
  ['Well-formed. Not all rules of a could be evaluated', [{ ...untold('a'), isPartial: true }]],
  ['Well-formed and valid against a. Not checked: its rules', [{ ...passes('a'), unchecked: ['its rules'] }]],
])('a verdict names each schema: %s', (text, outcomes) => expect(verdictAgainst(outcomes, undefined, 0)).toBe(text));
