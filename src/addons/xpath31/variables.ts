/** Which binding each variable of a syntax tree refers to. */
import type { Element } from 'slimdom';
import { descendantsNamed, lexicalName } from './syntax-tree.ts';

const BINDERS = /^((for|let)Clause(Item)?|quantifiedExprInClause|paramList|param|typedVariableBinding)$/;

/** The last binding of this name that a part makes for what follows it. */
function bindingIn(part: Element, name: string): Element | undefined {
  if (/^(varName|(positionalV|v)ariableBinding)$/.test(part.localName))
    return lexicalName(part) === name ? part : undefined;
  if (!BINDERS.test(part.localName)) return undefined;
  return part.children.map((child) => bindingIn(child, name)).findLast(Boolean);
}

function bindingOf(reference: Element): Element | undefined {
  const name = lexicalName(reference.firstElementChild!);
  for (let inner = reference; inner.parentElement; inner = inner.parentElement) {
    // A variable is not in scope in its own value.
    if (/ClauseItem$|InClause$/.test(inner.parentElement.localName)) continue;
    for (let before = inner.previousElementSibling; before; before = before.previousElementSibling) {
      const binding = bindingIn(before, name);
      if (binding) return binding;
    }
  }
  return undefined;
}

/** The references to variables that the module does not bind itself. */
export const freeVariables = (module: Element): Element[] =>
  descendantsNamed(module, 'varRef').filter((reference) => !bindingOf(reference));

/**
 * Gives each variable of a `for` or `let` a name of its own. Fontoxpath's type analysis never leaves their scopes, so it
 * would refuse a name that is bound again, or give one variable the type of another.
 */
export function renameVariables(module: Element): void {
  const bindings = ['forClauseItem', 'letClauseItem']
    .flatMap((kind) => descendantsNamed(module, kind))
    .map((item) => item.firstElementChild!.firstElementChild!);
  const names = new Map(bindings.map((binding, index) => [binding, `${binding.textContent!}·${index}`]));
  const uses = descendantsNamed(module, 'varRef').map((use) => [use.firstElementChild!, bindingOf(use)] as const);
  for (const [name, binding] of uses) if (binding && names.has(binding)) name.textContent = names.get(binding)!;
  for (const [binding, name] of names) binding.textContent = name;
}
