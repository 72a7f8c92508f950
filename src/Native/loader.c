/* The library that programs link to. At its first call it loads the fastest engine beside it that this processor can run.
 * The choice cannot be left to the engines, since one that was built for a newer processor ends the process. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE /* for dladdr */
#endif
#include "sparrow_sdp.h"

#include <dlfcn.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef __x86_64__
#include <cpuid.h>
#endif

#ifdef __APPLE__
#define ENDING "dylib"
#else
#define ENDING "so"
#endif

/* The instruction sets, each of which includes those before it. */
static const char *const levels[] = {"baseline", "x86-64-v3", "x86-64-v4"};

/* The functions of Exports.cs. They stay NULL if no engine can be loaded. */
static struct {
  const sparrow_result *(*run)(const char *, const sparrow_value *, size_t, const sparrow_hooks *);
  double (*number)(const char *, const char *);
  int (*text)(const char *, const char *, char *, size_t);
  const char *(*version)(void);
} engine;

static pthread_once_t loading = PTHREAD_ONCE_INIT;
static char folder[PATH_MAX], load_error[2 * PATH_MAX];
static const sparrow_result not_loaded = {SPARROW_FAILED, 0, NULL, "", "", load_error};
static const sparrow_result no_memory = {SPARROW_FAILED, 0, NULL, "", "", "There is no memory left for the result."};

/* The index of the highest level that the processor and the operating system support, by the x86-64 psABI's lists. */
static int best_level(void) {
#ifdef __x86_64__
  unsigned a, b, c, d;
  int movbe_and_f16c = __get_cpuid(1, &a, &b, &c, &d) && (c & bit_MOVBE) && (c & bit_F16C);
  int lzcnt = __get_cpuid(0x80000001, &a, &b, &c, &d) && (c & bit_LZCNT);
  if (movbe_and_f16c && lzcnt && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")) {
    int avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512cd") &&
                 __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl");
    return avx512 ? 2 : 1;
  }
#endif
  return 0;
}

/* Runs as this library is loaded, since its path may be relative to a working folder that changes later. */
__attribute__((constructor)) static void find_folder(void) {
  Dl_info self;
  if (dladdr(levels, &self) && realpath(self.dli_fname, folder)) {
    *strrchr(folder, '/') = '\0';
  }
}

static void bind_engine(void *library) {
  *(void **)&engine.number = dlsym(library, "sparrow_engine_number");
  *(void **)&engine.text = dlsym(library, "sparrow_engine_text");
  *(void **)&engine.version = dlsym(library, "sparrow_engine_version");
  *(void **)&engine.run = dlsym(library, "sparrow_engine_run");
}

static void load(void) {
  int best = best_level();
  snprintf(load_error, sizeof load_error, "%s holds no engine of SparrowSdp for this processor, whose level is %s.", folder,
           levels[best]);
  for (int level = best; level >= 0; level--) {
    char path[PATH_MAX + 64];
    snprintf(path, sizeof path, "%s/libsparrow_sdp-%s." ENDING, folder, levels[level]);
    if (access(path, F_OK) == 0) {
      /* An engine has threads of its own, so it is never unloaded. */
      void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
      if (library) {
        bind_engine(library);
      } else {
        snprintf(load_error, sizeof load_error, "SparrowSdp cannot be loaded: %s", dlerror());
      }
      return;
    }
  }
}

static int is_loaded(void) {
  pthread_once(&loading, load);
  return engine.run != NULL;
}

const sparrow_result *sparrow_run(const char *command, const sparrow_value *arguments, size_t count, const sparrow_hooks *hooks) {
  const sparrow_result *result = is_loaded() ? engine.run(command, arguments, count, hooks) : &not_loaded;
  return result ? result : &no_memory;
}

double sparrow_number(const sparrow_result *result, const char *path) {
  return result && path && is_loaded() ? engine.number(result->json, path) : NAN;
}

int sparrow_text(const sparrow_result *result, const char *path, char *buffer, size_t size) {
  if (buffer && size > 0) {
    buffer[0] = '\0';
  }
  return result && path && is_loaded() ? engine.text(result->json, path, buffer, buffer ? size : 0) : -1;
}

const sparrow_value *sparrow_array(const sparrow_result *result, const char *name) {
  for (int k = 0; result && name && k < result->array_count; k++) {
    if (strcmp(result->arrays[k].name, name) == 0) {
      return &result->arrays[k];
    }
  }
  return NULL;
}

/* The engine puts a result and all that it points to in one block from malloc. */
void sparrow_free(const sparrow_result *result) {
  if (result != &not_loaded && result != &no_memory) {
    free((void *)result);
  }
}

const char *sparrow_version(void) { return is_loaded() ? engine.version() : load_error; }

#ifdef PRINT_BEST_LEVEL
/* The build script asks this which engine suits its own machine. */
int main(void) { return puts(levels[best_level()]) < 0; }
#endif
