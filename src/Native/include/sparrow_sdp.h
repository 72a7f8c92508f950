/* SparrowSdp from C and C++: directions of arrival, line spectra and conic programs. docs/c.md is the manual.
 *
 * A call runs one command of the sparrow tool on arrays in memory. Its arguments are the tool's options, and its result is the
 * tool's JSON, so docs/command-line.md describes both.
 *
 * Memory:  what you pass is only read, and only until sparrow_run returns. A result, with all that it points to, is yours
 *          until you pass it to sparrow_free.
 * Threads: any number may call at once. The child of a fork must not call if its parent has.
 * Errors:  every failure is a result with a status and a message. Text is UTF-8.
 */
#ifndef SPARROW_SDP_H
#define SPARROW_SDP_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum sparrow_flag {
  SPARROW_COMPLEX = 1,   /* each value is a real and an imaginary part, as in double complex */
  SPARROW_ROW_MAJOR = 2, /* the last index runs fastest, as in C; otherwise the first does, as in Fortran */
  SPARROW_TRUE = 4,      /* the value is "yes": it turns a switch on, or asks for an output such as "signals" */
  SPARROW_FALSE = 8      /* the value is "no" */
};

/* A named value. Leave zero whatever does not apply. It is text if text is set, else yes or no if a flag says so, else an
 * array if rank is above 0, and else number. */
typedef struct sparrow_value {
  const char *name; /* "data", an option such as "noise_power", or a part of a problem such as "A" or "K.s" */
  const char *text; /* what would be typed after the option; for "data", a file's path */
  double number;
  int32_t flags;
  int32_t rank; /* the array's number of axes, up to 3 */
  int64_t shape[3];
  const double *values;
  /* Set both for a sparse matrix. Column j is values[k] in row row_indices[k], counted from 0, for k from column_starts[j] up
   * to column_starts[j + 1]. */
  const int64_t *column_starts;
  const int64_t *row_indices;
} sparrow_value;

/* How a call talks to its caller while it runs. Either function may be NULL. Neither is called after sparrow_run returns. */
typedef struct sparrow_hooks {
  int (*stop)(void *context);                   /* asked every 20 ms, from another thread; nonzero cancels the call */
  void (*log)(void *context, const char *line); /* gets the lines of "verbose", on the calling thread */
  void *context;
} sparrow_hooks;

enum sparrow_status {
  SPARROW_ANSWER = 0,    /* an answer; no sources, or a proof of infeasibility, is one too */
  SPARROW_DOUBTFUL = 1,  /* there is JSON, but it is not certified or stopped at a limit; the warnings say why */
  SPARROW_BAD_INPUT = 2, /* a wrong shape, type, option or file */
  SPARROW_CANCELLED = 3, /* stop said so; a solve that had begun still gives its best iterate */
  SPARROW_FAILED = 4     /* a fault of the library or of its installation */
};

typedef struct sparrow_result {
  int32_t status;
  int32_t array_count;
  const sparrow_value *arrays; /* dense matrices, column by column: x and y of a solve, or the outputs asked for */
  const char *json;            /* an object, or a list of them for a batch; "" if there is none */
  const char *warnings;        /* one on each line; "" if there are none */
  const char *error;           /* "" unless the call ended without a result */
} sparrow_result;

/* Runs "estimate", "calibrate", "spectrum", "solve" or "solve_conic". hooks may be NULL. It never returns NULL. */
const sparrow_result *sparrow_run(const char *command, const sparrow_value *arguments, size_t count, const sparrow_hooks *hooks);

/* The number at a path into the JSON, such as "sources[0].angle". A list gives its length, true and false give 1 and 0, and
 * anything else gives NaN. Each call reads the JSON anew, so take a long batch apart with a JSON library. */
double sparrow_number(const sparrow_result *result, const char *path);

/* Copies the text at a path, such as "status", and cuts it to fit, as snprintf does. Returns its whole length, or -1. */
int sparrow_text(const sparrow_result *result, const char *path, char *buffer, size_t size);

/* The result's array of this name, or NULL. */
const sparrow_value *sparrow_array(const sparrow_result *result, const char *name);

/* Frees a result. NULL is allowed. */
void sparrow_free(const sparrow_result *result);

/* The release and the vector kernels in use, or why the library cannot be loaded. Do not free it. */
const char *sparrow_version(void);

#ifdef __cplusplus
}
#endif

#endif
