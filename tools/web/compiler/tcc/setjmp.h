/* WASI has no setjmp. TinyCC jumps only to give up after an error, so it can exit instead. */
#pragma once

#include <stdlib.h>

typedef int jmp_buf[1];
#define setjmp(place)         0
#define longjmp(place, value) exit(1)
