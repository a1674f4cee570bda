// An AssemblyScript transform that moves the test of each counting loop from its top to its bottom.
//
// V8 lifts work out of a loop only from code that runs on every way out of it. With the test at the top that is none
// of the body, and V8 even sinks into it whatever was computed beforehand for its use alone: addresses, splats and
// vector constants are then rebuilt on every turn.
import { BinaryExpression, ForStatement, Node, operatorTokenToString } from "assemblyscript";

/**
 * Makes `for (start; test; step) body` into `{ start; if (test) do body while (step, test) }`, in which `continue`
 * means the same. Only comparisons move: another test may narrow a type for the body, which it could not from below.
 * @param {ForStatement} loop
 */
function rotated(loop) {
  const { initializer, condition, incrementor, body, range } = loop;
  if (!(incrementor && condition instanceof BinaryExpression)) return loop;
  if (!/^[<>]=?$/.test(operatorTokenToString(condition.operator))) return loop;
  const again = Node.createCommaExpression([incrementor, condition], range);
  const guarded = Node.createIfStatement(condition, Node.createDoStatement(body, again, range), null, range);
  return Node.createBlockStatement(initializer ? [initializer, guarded] : [guarded], range);
}

/** @param {object} parent A node of the syntax tree, or a list of them. */
function rewrite(parent) {
  for (const [key, child] of Object.entries(parent)) {
    if (child instanceof Node || Array.isArray(child)) rewrite(child);
    if (child instanceof ForStatement) Reflect.set(parent, key, rotated(child));
  }
}

export default class RotateLoops {
  /** @param {import("assemblyscript").Parser} parser */
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) rewrite(source.statements);
  }
}
