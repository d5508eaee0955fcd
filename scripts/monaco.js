// What the build changes in Monaco. The page behaves the same without it, only heavier and slower.

/** Parts that Monaco imports for features which Xylem does not use, and what stands for each. */
const UNUSED = {
  'goToDefinitionAtPosition.js': 'export const GotoDefinitionAtPositionEditorContribution = { get: () => null };',
  'gotoError.js': 'export const MarkerController = { get: () => null }; export const NextMarkerAction = {};',
  'multiDiffEditorWidget.js': 'export class MultiDiffEditorWidget {}',
  'viewGpuContext.js': 'export class ViewGpuContext {}',
  'viewLinesGpu.js': 'export class ViewLinesGpu {}',
  'rulersGpu.js': 'export class RulersGpu {}',
  'gpuMark.js': 'export class GpuMarkOverlay {}',
};

/** By file: code that it must hold exactly once, and what takes its place. */
const PATCHES = {
  // Monaco reads every line to see where it wraps, even when nothing wraps. That took 200 ms for 200,000 lines.
  'viewModelLines.js': [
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
  // It gives the browser's input method all that is selected, which took half a second for 20 MB. The start is enough.
  'nativeEditContext.js': [
    'const editContextPrimarySelection = this._primarySelection;',
    `const { startLineNumber, endLineNumber } = this._primarySelection;
    const editContextPrimarySelection =
      endLineNumber > startLineNumber + 200 ? Range.lift(this._primarySelection).setEndPosition(startLineNumber + 200, 1) : this._primarySelection;`,
  ],
  // The sums of the lines' heights grew a line at a time, which took 30 ms for as many.
  'prefixSumComputer.js': [
    'for (let i = this._validEndIndex + 1, len = this._values.length; i < len; i++) {',
    `if (this._validEndIndex < 0) {
      this._prefixSum = new Array(this._values.length);
      this._indexBySum = new Array(this._values.length);
    }
    $&`,
  ],
};

export const leanMonaco = {
  name: 'lean-monaco',
  apply: 'build',
  load: { filter: { id: /monaco-editor/ }, handler: (id) => UNUSED[id.split('/').at(-1)] },
  transform: {
    filter: { id: /monaco-editor/ },
    handler(code, id) {
      const patch = PATCHES[id.split('/').at(-1)];
      if (patch && code.split(patch[0]).length !== 2) this.error(`The patch of ${id} does not fit this version.`);
      return patch && { code: code.replace(...patch), map: null };
    },
  },
};
