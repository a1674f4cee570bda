// An AssemblyScript transform that moves the test of each counting loop from its top to its bottom, and writes out in
// full those that count to `WHOLE_BLOCK`.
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

const UNROLLED_HEADER = "for (let i = 0; i < WHOLE_BLOCK; i += 4)";
const QUAD_STARTS = [0, 4, 8, 12, 16, 20, 24, 28];

/**
 * One copy of the body for each quad, each with an `i` that never changes, so that every address is a fixed offset.
 * @param {ForStatement} loop
 */
function unrolled({ initializer, body, range }) {
  const flags = /** @type {import("assemblyscript").VariableStatement} */ (initializer).declarations[0]?.flags ?? 0;
  const copies = QUAD_STARTS.map((start) => {
    const value = Node.createIntegerLiteralExpression(i64_new(start), range);
    const i = Node.createVariableDeclaration(
      Node.createIdentifierExpression("i", range),
      null,
      flags,
      null,
      value,
      range,
    );
    return Node.createBlockStatement([Node.createVariableStatement(null, [i], range), body], range);
  });
  return Node.createBlockStatement(copies, range);
}

/** @param {object} parent A node of the syntax tree, or a list of them. */
function rewrite(parent) {
  for (const [key, child] of Object.entries(parent)) {
    if (child instanceof Node || Array.isArray(child)) rewrite(child);
    if (!(child instanceof ForStatement)) continue;
    Reflect.set(parent, key, child.range.toString().startsWith(UNROLLED_HEADER) ? unrolled(child) : rotated(child));
  }
}

export default class ReshapeLoops {
  /** @param {import("assemblyscript").Parser} parser */
  afterParse({ sources }) {
    for (const source of sources) if (!source.isLibrary) rewrite(source.statements);
  }
}
