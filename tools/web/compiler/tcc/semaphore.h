/* TinyCC takes a lock against other threads, and here there are none. */
#pragma once

typedef int sem_t;
#define sem_init(lock, shared, value) 0
#define sem_wait(lock)                0
#define sem_post(lock)                0
