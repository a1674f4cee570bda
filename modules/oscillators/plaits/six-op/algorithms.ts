import { TableReader } from "../table-reader";

export const OPERATORS: i32 = 6;
export const ALGORITHM_COUNT: i32 = 32;

/**
 * The 32 ways in which the DX7 connects its operators. `2>1` means that 2 modulates 1, and an operator that modulates
 * nothing is heard. After `loop` comes the one connection that feeds back.
 */
const ALGORITHMS: string = `
"1"   2>1  6>5>4>3          loop 6>6
"2"   2>1  6>5>4>3          loop 2>2
"3"   3>2>1  6>5>4          loop 6>6
"4"   3>2>1  6>5>4          loop 4>6
"5"   2>1  4>3  6>5         loop 6>6
"6"   2>1  4>3  6>5         loop 5>6
"7"   2>1  4>3  6>5>3       loop 6>6
"8"   2>1  4>3  6>5>3       loop 4>4
"9"   2>1  4>3  6>5>3       loop 2>2
"10"  3>2>1  5>4  6>4       loop 3>3
"11"  3>2>1  5>4  6>4       loop 6>6
"12"  2>1  4>3  5>3  6>3    loop 2>2
"13"  2>1  4>3  5>3  6>3    loop 6>6
"14"  2>1  5>4>3  6>4       loop 6>6
"15"  2>1  5>4>3  6>4       loop 2>2
"16"  2>1  4>3>1  6>5>1     loop 6>6
"17"  2>1  4>3>1  6>5>1     loop 2>2
"18"  2>1  3>1  6>5>4>1     loop 3>3
"19"  3>2>1  6>4  6>5       loop 6>6
"20"  3>1  3>2  5>4  6>4    loop 3>3
"21"  3>1  3>2  6>4  6>5    loop 3>3
"22"  2>1  6>3  6>4  6>5    loop 6>6
"23"  3>2  6>4  6>5         loop 6>6
"24"  6>3  6>4  6>5         loop 6>6
"25"  6>4  6>5              loop 6>6
"26"  3>2  5>4  6>4         loop 6>6
"27"  3>2  5>4  6>4         loop 3>3
"28"  2>1  5>4>3            loop 5>5
"29"  4>3  6>5              loop 6>6
"30"  5>4>3                 loop 5>5
"31"  6>5                   loop 6>6
"32"                        loop 6>6
`;

/** Operators count from 0 here, and sets of them are bits. Only a higher one modulates a lower. */
export class Algorithm {
  readonly modulators: StaticArray<u32> = new StaticArray<u32>(OPERATORS);
  carriers: u32 = (1 << OPERATORS) - 1;
  feedbackFrom: i32 = 0;
  feedbackTo: i32 = 0;
}

function readAlgorithm(table: TableReader): Algorithm {
  const algorithm = new Algorithm();
  while (!table.take("loop")) {
    for (let from = i32(table.number()) - 1; table.take(">"); ) {
      const to = i32(table.number()) - 1;
      algorithm.modulators[to] |= 1 << from;
      algorithm.carriers &= ~(1 << from);
      from = to;
    }
  }
  algorithm.feedbackFrom = i32(table.number()) - 1;
  table.take(">");
  algorithm.feedbackTo = i32(table.number()) - 1;
  return algorithm;
}

const algorithms: Algorithm[] = [];

/** By its number on the DX7's panel, from 1. Control thread only. */
export function algorithmNumbered(number: i32): Algorithm {
  if (algorithms.length === 0) {
    for (const table = new TableReader(ALGORITHMS); !table.done; ) algorithms.push(readAlgorithm(table));
  }
  return algorithms[number - 1];
}
