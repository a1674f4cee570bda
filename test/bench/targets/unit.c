// Prints the calibration unit: the nanoseconds that one sample takes through eight one-pole low-pass filters in a row.
// Each stage waits for the one before, so this measures the processor, and hardly the compiler.
#include <stdio.h>
#include <time.h>

enum { BLOCK = 32, STAGES = 8, BLOCKS = 100000, ROUNDS = 20 };

double input[BLOCK], output[BLOCK], memory[STAGES];

__attribute__((noinline)) void filter_block(void) {
  double state[STAGES];
#pragma GCC unroll 8
  for (int stage = 0; stage < STAGES; stage++) state[stage] = memory[stage];
  for (int i = 0; i < BLOCK; i++) {
    double sample = input[i];
#pragma GCC unroll 8
    for (int stage = 0; stage < STAGES; stage++) sample = state[stage] += 0.25 * (sample - state[stage]);
    output[i] = sample;
  }
#pragma GCC unroll 8
  for (int stage = 0; stage < STAGES; stage++) memory[stage] = state[stage];
}

static double thread_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return 1e9 * now.tv_sec + now.tv_nsec;
}

int main(void) {
  for (int i = 0; i < BLOCK; i++) input[i] = 2.0 * i / BLOCK - 1;
  double least = 0;
  for (int round = 0; round < ROUNDS; round++) {
    double start = thread_ns();
    for (int block = 0; block < BLOCKS; block++) filter_block();
    double ns = (thread_ns() - start) / BLOCKS / BLOCK;
    if (round == 0 || ns < least) least = ns;
  }
  printf("%.4f %.12f\n", least, output[BLOCK - 1]);
}
