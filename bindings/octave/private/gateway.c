/* The one MEX function under the sparrow_* functions. It passes values on to the C library as they are.
 *
 *   [status, json, warnings, error, arrays, log] = gateway(command, to_screen, name1, value1, name2, value2, ...)
 *
 * A value is text, one logical, or an array of doubles, full or sparse. The log of "verbose" is printed, or else returned.
 * Complex numbers have their parts apart, which is the one layout that Octave and every MATLAB offer.
 */
#include "sparrow_sdp.h"

#include <mex.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Whether Ctrl-C is waiting to be handled. Neither host documents a way for a MEX function to ask. */
#ifdef HAVE_OCTAVE
#include <signal.h>
extern volatile sig_atomic_t octave_interrupt_state;
static int is_interrupted(void *unused) { return (void)unused, octave_interrupt_state > 0; }
#else
extern bool utIsInterruptPending(void);
static int is_interrupted(void *unused) { return (void)unused, utIsInterruptPending(); }
#endif

/* The host must not raise an error or an interrupt across the library, so the log is printed without the interpreter, or, if
 * it is meant for a file, kept for the caller to write. */
typedef struct {
  bool to_screen;
  char *kept;
  size_t length;
} log_t;

static void write_line(void *context, const char *line) {
  log_t *log = context;
  if (log->to_screen) {
    mexPrintf("%s\n", line);
    return;
  }
  size_t added = strlen(line) + 1;
  char *longer = realloc(log->kept, log->length + added + 1);
  if (longer) {
    log->kept = longer;
    log->length += (size_t)sprintf(longer + log->length, "%s\n", line);
  }
}

/* Memory from mxMalloc is freed by the host when the function returns. */
static const int64_t *widened(const mwIndex *indices, size_t count) {
  int64_t *wide = mxMalloc((count + 1) * sizeof *wide);
  for (size_t k = 0; k < count; k++) {
    wide[k] = (int64_t)indices[k];
  }
  return wide;
}

static const double *interleaved(const mxArray *array, size_t count) {
  const double *real = mxGetPr(array), *imaginary = mxGetPi(array);
  double *pairs = mxMalloc((2 * count + 1) * sizeof *pairs);
  for (size_t k = 0; k < count; k++) {
    pairs[2 * k] = real[k];
    pairs[2 * k + 1] = imaginary[k];
  }
  return pairs;
}

static void describe_numbers(sparrow_value *value, const mxArray *array) {
  size_t count = mxGetNumberOfElements(array);
  value->rank = (int32_t)mxGetNumberOfDimensions(array); /* The library refuses too many. */
  for (int axis = 0; axis < value->rank && axis < 3; axis++) {
    value->shape[axis] = (int64_t)mxGetDimensions(array)[axis];
  }
  if (mxIsSparse(array)) {
    count = (size_t)mxGetJc(array)[mxGetN(array)];
    value->column_starts = widened(mxGetJc(array), mxGetN(array) + 1);
    value->row_indices = widened(mxGetIr(array), count);
  }
  value->flags = mxIsComplex(array) ? SPARROW_COMPLEX : 0;
  value->values = mxIsComplex(array) ? interleaved(array, count) : mxGetPr(array);
}

static void describe(sparrow_value *value, const mxArray *name, const mxArray *array) {
  value->name = mxArrayToString(name);
  if (mxIsChar(array)) {
    value->text = mxArrayToString(array);
  } else if (mxIsLogicalScalar(array)) {
    value->flags = mxIsLogicalScalarTrue(array) ? SPARROW_TRUE : SPARROW_FALSE;
  } else if (mxIsDouble(array)) {
    describe_numbers(value, array);
  } else {
    mexErrMsgIdAndTxt("sparrow:input", "A value must be text, a logical or doubles.");
  }
}

static mxArray *copy_of(const sparrow_value *array) {
  bool is_complex = array->flags & SPARROW_COMPLEX;
  mxArray *copy = mxCreateDoubleMatrix((mwSize)array->shape[0], (mwSize)array->shape[1], is_complex ? mxCOMPLEX : mxREAL);
  double *real = mxGetPr(copy), *imaginary = is_complex ? mxGetPi(copy) : NULL;
  const double *from = array->values;
  for (int64_t k = 0; k < array->shape[0] * array->shape[1]; k++) {
    real[k] = *from++;
    if (is_complex) {
      imaginary[k] = *from++;
    }
  }
  return copy;
}

void mexFunction(int outputs, mxArray *output[], int inputs, const mxArray *input[]) {
  if (outputs != 6 || inputs < 2 || inputs % 2 != 0) {
    mexErrMsgIdAndTxt("sparrow:input", "The gateway takes a command, a logical and pairs, and has six outputs.");
  }
  size_t count = (size_t)(inputs / 2 - 1);
  sparrow_value *values = mxCalloc(count + 1, sizeof *values);
  for (size_t k = 0; k < count; k++) {
    describe(&values[k], input[2 * k + 2], input[2 * k + 3]);
  }

  char *command = mxArrayToString(input[0]);
  log_t log = {mxIsLogicalScalarTrue(input[1]), NULL, 0};
  sparrow_hooks hooks = {is_interrupted, write_line, &log};
  const sparrow_result *result = sparrow_run(command, values, count, &hooks);

  output[0] = mxCreateDoubleScalar(result->status);
  output[1] = mxCreateString(result->json);
  output[2] = mxCreateString(result->warnings);
  output[3] = mxCreateString(result->error);
  output[4] = mxCreateStructMatrix(1, 1, 0, NULL);
  output[5] = mxCreateString(log.kept ? log.kept : "");
  for (int k = 0; k < result->array_count; k++) {
    mxSetFieldByNumber(output[4], 0, mxAddField(output[4], result->arrays[k].name), copy_of(&result->arrays[k]));
  }

  sparrow_free(result);
  free(log.kept);

  /* Octave does not free these by itself. */
  mxFree(command);
  for (size_t k = 0; k < count; k++) {
    mxFree((void *)values[k].name);
    mxFree((void *)values[k].text);
  }
}
