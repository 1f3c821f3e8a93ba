/* Causes faults on purpose. A handler repairs the cause, and the instruction starts again. */
#include "user/torture/handlers.h"
#include "user/torture/operations.h"

static volatile struct {
    void *address;
    int signal, cause;
    void (*repair)(void *address);
} expected;

static void on_fault(int number, struct signal_info *info, void *context)
{
    (void)context;
    /* For SIGBUS, qemu-i386 reports an address in the host, so we cannot check it. */
    expect(number == expected.signal && info->cause == expected.cause &&
               (info->address == expected.address || number == SIGBUS),
           "signal %d came with cause %d for 0x%08x", number, info->cause, (unsigned)info->address);
    expected.signal = 0;
    expected.repair(expected.address);
}

/* At any other time a fault kills, and the log says where. */
void touch_and_repair(uint32_t *word, int signal, int cause, void (*repair)(void *address))
{
    expected.address = word;
    expected.signal = signal;
    expected.cause = cause;
    expected.repair = repair;
    expect_result("sigaction", catch_signal(signal, on_fault), 0);
    __asm__ volatile("addl $0, %0" : "+m"(*word) : : "memory");
    expect(!expected.signal, "0x%08x did not raise signal %d", (unsigned)word, signal);
    catch_signal(signal, NULL);
}

static void open_page(void *address)
{
    uint32_t page = ((uintptr_t)address - (uintptr_t)address_of(0)) / PAGE_SIZE;
    if (model[page].mapped) {
        expect_result("mprotect", mprotect(address_of(page), PAGE_SIZE, READ_WRITE), 0);
        model[page].protection = READ_WRITE;
    } else {
        int flags = MAP_PRIVATE | MAP_FIXED | MAP_ANONYMOUS;
        expect_result("mmap2", mmap2(address_of(page), PAGE_SIZE, READ_WRITE, flags, -1, 0),
                      (long)address_of(page));
        model_map(page, READ_WRITE, (struct pattern){0}, false);
    }
    model[page].joined = model[page + 1].joined = false;
    if (roll(4) == 0)
        sweep(); /* this may evict the signal frame */
}

void fault_on_purpose(void)
{
    uint32_t page = roll(ARENA_PAGES);
    if (allows(page, PROT_WRITE))
        return;
    touch_and_repair(address_of(page) + roll(WORDS_PER_PAGE), SIGSEGV,
                     model[page].mapped ? SEGV_ACCERR : SEGV_MAPERR, open_page);
    check_page(page, 0, WORDS_PER_PAGE);
}

static void on_alarm(int number, struct signal_info *info, void *context)
{
    (void)context;
    expect(number == SIGALRM && info->number == SIGALRM, "the alarm came as signal %d", number);
}

void set_alarm(void)
{
    catch_signal(SIGALRM, on_alarm);
    expect_result("setitimer", alarm_after(1 + roll(3000)), 0);
}

void cancel_alarm(void)
{
    alarm_after(0);
}
