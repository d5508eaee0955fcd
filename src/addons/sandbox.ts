/** QuickJS, for users' scripts. It has no network, no storage and no clock to wait on. */
import variant from '@jitl/quickjs-wasmfile-release-sync';
import {
  newQuickJSWASMModuleFromVariant,
  newVariant,
  type QuickJSContext,
  type QuickJSHandle,
} from 'quickjs-emscripten-core';
import type { Sandbox } from '../xml/recipes/host.ts';

const PAGE = 1 << 16;
const MEGABYTES = 256;
/** Less than the patience of whoever runs the recipe, so that a stuck script is named. */
const DEADLINE_MS = 3000;

class QuickSandbox implements Sandbox {
  private deadline = Infinity;

  constructor(private readonly context: QuickJSContext) {
    // A larger stack would overflow the host's before QuickJS notices.
    context.runtime.setMaxStackSize(64 * 1024);
    context.runtime.setInterruptHandler(() => performance.now() > this.deadline);
  }

  private attempt(length: number, work: () => ReturnType<QuickJSContext['evalCode']>): QuickJSHandle {
    this.deadline = performance.now() + DEADLINE_MS + length / 1000;
    const result = work();
    if (!result.error) return result.value;
    if (performance.now() > this.deadline)
      throw new Error(`The script was stopped after ${DEADLINE_MS / 1000} seconds. Look for a loop that never ends.`);
    const thrown = this.context.dump(result.error) as { name?: string; message?: string; stack?: string } | null;
    // With no memory left, QuickJS cannot even make the error.
    if (!thrown || thrown.message === 'out of memory')
      throw new Error(`The script needs more than ${MEGABYTES} MB of memory, which is the limit.`);
    const error = new Error(
      thrown.message === undefined ? JSON.stringify(thrown) : `${thrown.name}: ${thrown.message}`,
    );
    throw Object.assign(error, { stack: thrown.stack });
  }

  load(code: string, name: string): void {
    this.attempt(0, () => this.context.evalCode(code, name, { type: 'global', strict: true })).dispose();
  }

  call(name: string, argument: string): string {
    const { context } = this;
    const [callee, given] = [context.getProp(context.global, name), context.newString(argument)];
    const result = this.attempt(argument.length, () => context.callFunction(callee, context.undefined, given));
    const text = context.getString(result);
    for (const handle of [callee, given, result]) handle.dispose();
    return text;
  }
}

/** The sandboxes that it makes share one capped memory, which goes when the last of them does. */
export async function loadSandbox(): Promise<() => Sandbox> {
  // QuickJS's own memory limit does not hold, so the WebAssembly memory itself is capped.
  const wasmMemory = new WebAssembly.Memory({ initial: 256, maximum: (MEGABYTES * 2 ** 20) / PAGE });
  const engine = await newQuickJSWASMModuleFromVariant(newVariant(variant, { wasmMemory }));
  return () => new QuickSandbox(engine.newContext());
}
