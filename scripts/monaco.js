// Patches that keep Monaco quick in a long document. The page behaves the same without them, only slower.

/** The file, code that it must hold exactly once, and what takes its place, in which `$&` stands for that code. */
const PATCHES = [
  // Monaco reads every line to see where it wraps, even when nothing wraps.
  [
    'viewModel/viewModelLines.js',
    'const linesContent = this.model.getLinesContent();',
    `if (this.wrappingColumn === -1 && !this.hiddenAreasDecorationIds.length && !this.model.getInjectedTextDecorations(this._editorId).length) {
      const count = this.model.getLineCount();
      this.modelLineProjections = new Array(count).fill(createModelLineProjection(null, true));
      this._validModelVersionId = this.model.getVersionId();
      this.projectedModelLineLineCounts = new ConstantTimePrefixSumComputer(new Array(count).fill(1));
      return;
    }
    $&`,
  ],
  // A new line makes it copy four arrays with an entry for each line. All their owners take the same array back.
  [
    'common/arrays.js',
    'function arrayInsert(target, insertIndex, insertArr) {',
    '$& if (insertArr.length < 1000) return target.splice(insertIndex, 0, ...insertArr), target;',
  ],
  [
    'viewModel/viewModelLines.js',
    /this\.modelLineProjections =\s+this\.modelLineProjections\.slice\(0, fromLineNumber - 1\)/,
    'if (insertLines.length < 1000) this.modelLineProjections.splice(fromLineNumber - 1, 0, ...insertLines); else $&',
  ],
  // It also sums the heights of all later lines again. While every line is one row, the sums that it has stay true.
  [
    'model/prefixSumComputer.js',
    'for (let i = this._validEndIndex + 1, len = this._values.length; i < len; i++) {',
    `const isPlain = !this._values.includes(0) && !this._values.some((value) => value > 1);
    if (isPlain && this._wasPlain) this._validEndIndex = this._prefixSum.length - 1;
    else if (this._validEndIndex < 0) {
      this._prefixSum = new Array(this._values.length);
      this._indexBySum = new Array(this._values.length);
    }
    this._wasPlain = isPlain;
    $&`,
  ],
  // It gives the browser's input method all that is selected, which is slow for megabytes. The start is enough.
  [
    'native/nativeEditContext.js',
    'const editContextPrimarySelection = this._primarySelection;',
    `const { startLineNumber, endLineNumber } = this._primarySelection;
    const editContextPrimarySelection = endLineNumber > startLineNumber + 200
      ? Range.lift(this._primarySelection).setEndPosition(startLineNumber + 200, 1)
      : this._primarySelection;`,
  ],
];

/** For the build, and for the dev server's bundling of dependencies. It fails unless every patch was applied. */
export function patchMonaco() {
  const applied = new Set();
  let hasSeenMonaco = false;
  return {
    name: 'patch-monaco',
    transform: {
      filter: { id: /monaco-editor/ },
      handler(original, id) {
        hasSeenMonaco = true;
        let code = original;
        for (const patch of PATCHES.filter(([each]) => id.replaceAll('\\', '/').endsWith(`/${each}`))) {
          const [file, before, after] = patch;
          if (code.split(before).length !== 2) this.error(`A patch of ${file} does not fit this version of Monaco.`);
          code = code.replace(before, after);
          applied.add(patch);
        }
        return code === original ? null : { code, map: null };
      },
    },
    buildEnd(error) {
      const missed = PATCHES.find((patch) => !applied.has(patch));
      if (missed && hasSeenMonaco && !error) this.error(`A patch was not applied: Monaco has no ${missed[0]}.`);
    },
  };
}
