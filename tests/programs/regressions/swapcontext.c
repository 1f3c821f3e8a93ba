/* Switches to a second context and back, as a user-level thread library does. */
#include <stdio.h>
#include <ucontext.h>

static ucontext_t first, second;
static char stack[16384];
static int ran;

static void body(void)
{
    ran = 1;
}

int main(void)
{
    if (getcontext(&second) != 0)
        return perror("FAILED: getcontext"), 1;
    second.uc_stack = (stack_t){stack, 0, sizeof stack};
    second.uc_link = &first;
    makecontext(&second, body, 0);
    if (swapcontext(&first, &second) != 0 || !ran)
        return perror("FAILED: swapcontext"), 1;
    return puts("ok"), 0;
}
