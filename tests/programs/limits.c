/* Each limit in the manual can be reached, with the default options. */
#include "file_cases.h"

#define MOST_FILES       2000
#define MOST_PROCESSES   64
#define MOST_DESCRIPTORS 64
#define MOST_SIGNALS     32
#define ARGUMENT_BYTES   (128 * 1024)

static void start_processes(int count)
{
    pid_t children[MOST_PROCESSES];
    for (int i = 0; i < count; i++)
        children[i] = IN_CHILD(pause());
    FAILS(fork(), EAGAIN);
    for (int i = 0; i < count; i++)
        CHECK(kill(children[i], SIGKILL) == 0 && ending_of(children[i]) == -SIGKILL);
}

CASE(TRAP14, all_files_and_all_processes_can_exist_at_once)
{
    char name[16];
    for (int i = 0; i < MOST_FILES; i++) {
        snprintf(name, sizeof name, "%d", i);
        int file = creat(name, 0600);
        CHECK(write(file, name, 1) == 1 && close(file) == 0);
    }
    FAILS(creat("one-more", 0600), ENOSPC);
    start_processes(MOST_PROCESSES - 2);
    for (int i = 0; i < MOST_FILES; i++) {
        snprintf(name, sizeof name, "%d", i);
        EQUAL(unlink(name), 0);
    }
}

CASE(TRAP14, all_pieces_of_shared_memory_can_be_used)
{
    for (int i = 0; i < MOST_FILES; i++)
        poke(map_file(-1, PAGE, MAP_SHARED | MAP_ANONYMOUS));
}

CASE(TRAP14, all_descriptors_can_be_open)
{
    for (int number = 3; number < MOST_DESCRIPTORS; number++)
        EQUAL(open("/dev/null", O_RDONLY), number);
    FAILS(dup(0), EMFILE);
}

CASE(TRAP14, real_time_signals_queue_up_to_their_limit)
{
    sigset_t all;
    CHECK(sigfillset(&all) == 0 && sigprocmask(SIG_BLOCK, &all, NULL) == 0);
    for (int i = 0; i < MOST_SIGNALS; i++)
        EQUAL(sigqueue(getpid(), SIGRTMIN, (union sigval){0}), 0);
    FAILS(sigqueue(getpid(), SIGRTMIN, (union sigval){0}), EAGAIN);
    EQUAL(sysconf(_SC_SIGQUEUE_MAX), MOST_SIGNALS);
}

/* Runs after an execve, ahead of main. */
__attribute__((constructor)) static void measure_argument(int argc, char **argv)
{
    if (argc == 1 && argv[0][0] == '*')
        _exit(strlen(argv[0]) != ARGUMENT_BYTES - 1);
}

CASE(TRAP14, the_arguments_can_fill_their_room)
{
    char *word = memset(map_pages(ARGUMENT_BYTES / PAGE + 1), '*', ARGUMENT_BYTES);
    FAILS(execle(own_path, word, NULL, (char *[]){NULL}), E2BIG);
    word[ARGUMENT_BYTES - 1] = '\0';
    CHECK(execle(own_path, word, NULL, (char *[]){NULL}) != -1);
}

CASE(TRAP14, a_name_can_have_255_bytes)
{
    char name[256] = {0};
    int folder = open("/dev/shm", O_RDONLY);
    CHECK(openat(folder, memset(name, 'n', 255), O_CREAT | O_WRONLY, 0600) >= 0);
    EQUAL(unlinkat(folder, name, 0), 0);
}
