/* What TinyCC's configure script would write: a compiler for the i386, with no files of its own. */
#pragma once

#define TCC_VERSION "0.9.27"
#define TCC_TARGET_I386
#define CONFIG_TCC_STATIC
#define CONFIG_TCCDIR "."

/* WASI has no working directory. */
#include <unistd.h>
#define getcwd(buffer, size) ((buffer)[0] = '\0')
