import fc from 'fast-check';

// A fixed seed keeps the suite repeatable. PROPERTY_SEED and PROPERTY_RUNS send it further afield.
fc.configureGlobal({
  seed: Number(process.env.PROPERTY_SEED ?? 1998),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 200),
});
