/* Reads the Multiboot information structure (Multiboot 0.6.96, 3.3). */
#include "boot/multiboot.h"
#include "boot/command_line.h"
#include "boot/modules.h"
#include "kernel/cpu/layout.h"
#include "kernel/files/modules.h"
#include "lib/option_parser.h"
#include "lib/output.h"
#include "lib/string.h"
#include "mm/kernel_memory.h"

#define LOADER_MAGIC  0x2badb002
#define AVAILABLE_RAM 1
#define MAX_MODULES   32
#define UPPER_MEMORY  0x100000

enum information_flags {
    HAS_MEMORY_SIZES = 1 << 0,
    HAS_COMMAND_LINE = 1 << 2,
    HAS_MODULES = 1 << 3,
    HAS_MEMORY_MAP = 1 << 6,
    HAS_LOADER_NAME = 1 << 9,
};

struct information {
    uint32_t flags, lower_memory, upper_memory, boot_device, command_line;
    uint32_t module_count, modules, symbols[4], memory_map_size, memory_map;
    uint32_t drives_size, drives, configuration, loader_name;
};

struct module {
    uint32_t start, end, string, reserved;
};

struct memory_range {
    uint32_t size; /* of the rest of this entry */
    uint64_t base, length;
    uint32_t type;
} __attribute__((packed));

extern char kernel_end[]; /* from linker.ld */

static const struct information *loader;

/* This is a copy, because the loader's own structures are in memory that we are about to use. */
static struct {
    uint32_t start, end;
    char name[256];
} modules[MAX_MODULES];
static unsigned module_count;

static uint32_t free_start, free_end;

/* A loader may put its structures anywhere, and we see only the first gigabyte. */
static const void *from_loader(uint32_t address)
{
    if (address >= PHYSICAL_LIMIT)
        bad_input("the boot loader left its information at 0x%08x, above the %u MiB that the "
                  "kernel can reach; boot with less RAM",
                  address, PHYSICAL_LIMIT >> 20);
    return physical_to_kernel(address);
}

static const char *loader_text(enum information_flags flag, uint32_t address)
{
    return loader->flags & flag && address ? from_loader(address) : "";
}

void multiboot_init(uint32_t magic, uint32_t information)
{
    require(magic == LOADER_MAGIC, "not started by a Multiboot loader: %%eax is 0x%08x", magic);
    loader = from_loader(information);
}

char *multiboot_command_line(void)
{
    static char line[16384];
    const char *given = skip_kernel_path(loader_text(HAS_COMMAND_LINE, loader->command_line),
                                         loader_text(HAS_LOADER_NAME, loader->loader_name));
    if (strlen(given) >= sizeof line)
        bad_input("the command line is longer than %u bytes; use trace=",
                  (unsigned)sizeof line - 1);
    return memcpy(line, given, strlen(given) + 1);
}

static void copy_modules(void)
{
    module_count = loader->flags & HAS_MODULES ? loader->module_count : 0;
    if (module_count > MAX_MODULES)
        bad_input("there are %u boot modules, and the limit is %u", module_count, MAX_MODULES);
    for (unsigned i = 0; i < module_count; i++) {
        const struct module *given = from_loader(loader->modules + i * sizeof *given);
        if (given->end > PHYSICAL_LIMIT)
            bad_input("the boot modules do not fit in %u MiB", PHYSICAL_LIMIT >> 20);
        modules[i].start = given->start;
        modules[i].end = given->end;

        /* Its name is the last part of the first word of its string. */
        char string[4096], *words = string;
        format(string, sizeof string, "%s", loader_text(HAS_MODULES, given->string));
        const char *path = next_word(&words, '"');
        format(modules[i].name, sizeof modules[i].name, "%s", path ? base_name(path) : "");
    }
}

/* Finds the parts of this range that contain no module, and remembers the largest one seen so
 * far. */
static void consider(uint32_t start, uint32_t end, unsigned first_module)
{
    for (unsigned i = first_module; i < module_count; i++) {
        if (modules[i].start < end && start < modules[i].end) {
            consider(start, modules[i].start, i + 1);
            start = modules[i].end;
        }
    }
    start = page_up(start);
    end = page_down(end);
    if (start < end && end - start > free_end - free_start) {
        free_start = start;
        free_end = end;
    }
}

/* Returns how much of this RAM the kernel can reach. */
static uint32_t add_ram(uint64_t base, uint64_t length)
{
    if (base >= PHYSICAL_LIMIT)
        return 0;
    uint32_t start = (uint32_t)base, end = (uint32_t)MIN(base + length, PHYSICAL_LIMIT);
    consider(MAX(start, kernel_to_physical(kernel_end)), end, 0);
    return end - start;
}

static uint32_t find_ram(void)
{
    /* The memory map is optional. A loader only has to give two sizes, in KiB. */
    if (!(loader->flags & HAS_MEMORY_MAP)) {
        if (!(loader->flags & HAS_MEMORY_SIZES))
            bad_input("the boot loader did not say how much memory there is");
        return add_ram(0, loader->lower_memory * 1024ull) +
               add_ram(UPPER_MEMORY, loader->upper_memory * 1024ull);
    }
    uint32_t total = 0;
    for (uint32_t offset = 0; offset < loader->memory_map_size;) {
        const struct memory_range *range = from_loader(loader->memory_map + offset);
        offset += range->size + sizeof range->size;
        if (range->type == AVAILABLE_RAM)
            total += add_ram(range->base, range->length);
    }
    return total;
}

void multiboot_hand_over(void)
{
    copy_modules();
    uint32_t total = find_ram();
    for (unsigned i = 0; i < module_count; i++)
        if (modules[i].end > total + (1 << 20))
            bad_input("the boot modules do not fit in %u MiB of RAM; raise --memory", total >> 20);
    kernel_memory_init(free_start, free_end, total);

    for (unsigned i = 0; i < module_count; i++)
        module_add(i + 1, modules[i].name, physical_to_kernel(modules[i].start),
                   modules[i].end - modules[i].start);
}
