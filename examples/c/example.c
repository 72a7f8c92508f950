/* SparrowSdp from C: directions, a spectrum, a semidefinite program, a mistake and a cancelled solve. docs/c.md builds it.
 * Each answer is checked against the truth, and the exit code is the number that were wrong. */
#include <complex.h>
#include <math.h>
#include <sparrow_sdp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

static const double pi = 3.14159265358979323846;

static double noise(void) { return (double)rand() / RAND_MAX - 0.5; }

/* Eight microphones 4 cm apart hear a tone of 4 kHz from 20 degrees. */
static int direction(void) {
  double complex y[8][50];
  for (int n = 0; n < 50; n++) {
    double complex signal = CMPLX(noise(), noise());
    for (int m = 0; m < 8; m++) {
      y[m][n] = signal * cexp(2 * pi * I * 0.04 * m * sin(20 * pi / 180) * 4000 / 343) + 0.1 * CMPLX(noise(), noise());
    }
  }

  const sparrow_value arguments[] = {
      {.name = "data", .rank = 2, .shape = {8, 50}, .values = (double *)y, .flags = SPARROW_COMPLEX | SPARROW_ROW_MAJOR},
      {.name = "spacing", .number = 0.04},
      {.name = "frequency", .number = 4000},
      {.name = "speed", .number = 343},
  };
  const sparrow_result *result = sparrow_run("estimate", arguments, COUNT(arguments), NULL);
  double angle = sparrow_number(result, "sources[0].angle");
  printf("%.0f source, at %.2f degrees %s\n", sparrow_number(result, "sources"), angle, result->error);
  int right = result->status == SPARROW_ANSWER && fabs(angle - 20) < 0.3;
  sparrow_free(result);
  return right;
}

static int spectrum(void) {
  double series[64];
  for (int n = 0; n < 64; n++) {
    series[n] = cos(2 * pi * 120 * n / 1000) + 0.1 * noise();
  }

  const sparrow_value arguments[] = {
      {.name = "data", .rank = 1, .shape = {64}, .values = series},
      {.name = "rate", .number = 1000},
  };
  const sparrow_result *result = sparrow_run("spectrum", arguments, COUNT(arguments), NULL);
  double frequency = sparrow_number(result, "lines[0].frequency");
  printf("a line at %.2f Hz %s\n", frequency, result->error);
  sparrow_free(result);
  return fabs(frequency - 120) < 0.3;
}

/* The least t for which t I - C is positive semidefinite is C's largest eigenvalue. The slack is b - A t. */
static int eigenvalue(void) {
  const double a[] = {-1, 0, 0, -1};
  const double complex minus_c[] = {-1, -3 - 4 * I, -3 + 4 * I, -1};
  const sparrow_value arguments[] = {
      {.name = "A", .rank = 2, .shape = {4, 1}, .values = a},
      {.name = "b", .rank = 1, .shape = {4}, .values = (const double *)minus_c, .flags = SPARROW_COMPLEX},
      {.name = "c", .number = 1},
      {.name = "cones", .text = "hermitian 2"},
  };
  const sparrow_result *result = sparrow_run("solve_conic", arguments, COUNT(arguments), NULL);
  const sparrow_value *x = sparrow_array(result, "x");
  double t = x ? x->values[0] : NAN;
  char status[32];
  sparrow_text(result, "status", status, sizeof status);
  printf("%s: t = %.6f %s\n", status, t, result->error);
  sparrow_free(result);
  return strcmp(status, "optimal") == 0 && fabs(t - 6) < 1e-6;
}

static int mistake(void) {
  const sparrow_value arguments[] = {{.name = "data", .rank = 2, .shape = {8, 50}}};
  const sparrow_result *result = sparrow_run("estimate", arguments, COUNT(arguments), NULL);
  printf("refused: %s\n", result->error);
  int right = result->status == SPARROW_BAD_INPUT;
  sparrow_free(result);
  return right;
}

/* A real program would read an atomic flag here, which a button or a signal handler sets. */
static int impatient(void *context) { return (void)context, 1; }

/* A dense linear program that would take seconds, in SeDuMi's form. */
static int cancel(void) {
  enum { rows = 700, columns = 1400 };
  static double a[columns][rows], b[rows], c[columns];
  for (int j = 0; j < columns; j++) {
    c[j] = 1;
    for (int i = 0; i < rows; i++) {
      b[i] += a[j][i] = noise();
    }
  }

  const sparrow_value arguments[] = {
      {.name = "A", .rank = 2, .shape = {rows, columns}, .values = (double *)a},
      {.name = "b", .rank = 1, .shape = {rows}, .values = b},
      {.name = "c", .rank = 1, .shape = {columns}, .values = c},
      {.name = "K.l", .number = columns},
  };
  const sparrow_hooks hooks = {.stop = impatient};
  const sparrow_result *result = sparrow_run("solve", arguments, COUNT(arguments), &hooks);
  printf("cancelled: %s%s\n", result->warnings, result->error);
  int right = result->status == SPARROW_CANCELLED;
  sparrow_free(result);
  return right;
}

int main(void) {
  int (*const examples[])(void) = {direction, spectrum, eigenvalue, mistake, cancel};
  int wrong = 0;
  printf("SparrowSdp %s\n", sparrow_version());
  for (size_t k = 0; k < COUNT(examples); k++) {
    wrong += !examples[k]();
  }
  return wrong;
}
