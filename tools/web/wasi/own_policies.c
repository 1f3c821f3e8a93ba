/* Tells the simulator about the policies and options of a kernel that the page has linked, so that
 * it can check and plan that kernel's runs. It cannot run them: their code is for the i386.
 *
 * OWN_POLICIES holds the kernel's file, the address of its first byte, and then pairs: the offset
 * of a struct policy and its name, or the offset of a struct option and "=". WebAssembly lays these
 * structs out as the i386 does, so only their pointers need changing. */
#include "lib/string.h"
#include "mm/policy/common/registry.h"
#include "tools/sim/prepare/guest_files.h"

#include <stdlib.h>

static struct cpio_entry kernel;
static uintptr_t kernel_address;

/* NULL for an address outside the file, such as that of a variable which starts at zero. */
static void *in_file(const void *pointer)
{
    uintptr_t offset = (uintptr_t)pointer - kernel_address;
    return offset < kernel.size ? (void *)(kernel.data + offset) : NULL;
}

static void refuse_to_run(void)
{
    bad_input("%s is your own policy, and only the kernel can run it", policy->name);
}

static void declare_policy(struct policy *own, const char *name)
{
    for (struct policy **link = &all_policies; *link; link = &(*link)->next)
        if (same_name((*link)->name, name)) {
            *link = (*link)->next;
            break;
        }
    const char **texts[] = {&own->summary, &own->other_names, &own->options, &own->hardware,
                            &own->cost};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        *texts[i] = in_file(*texts[i]);
    own->init = refuse_to_run;
    policy_register(own, name);
}

static void declare_option(const struct option *own)
{
    const char *name = in_file(own->name), *help = in_file(own->help);
    struct option *row = name ? option_named(name) : NULL;
    if (row) {
        row->least = own->least;
        row->most = own->most;
    } else if (name) {
        row = allocate(1, sizeof *row);
        *row = (struct option){name,
                               own->users,
                               help ? help : "",
                               .least = own->least,
                               .most = own->most,
                               .choices = in_file(own->choices)};
        row->number = own->number ? allocate(1, sizeof *row->number) : NULL;
        row->flag = own->flag ? allocate(1, sizeof *row->flag) : NULL;
        row->text = own->text ? allocate(1, sizeof *row->text) : NULL;
        option_register(row);
    }
}

/* This file is linked last, so the built-in policies have been registered already. */
__attribute__((constructor)) static void declare_all(void)
{
    char *rest = getenv("OWN_POLICIES");
    if (!rest)
        return;
    kernel = host_file_read(next_word(&rest, '"'));
    kernel_address = strtoul(rest, &rest, 10);
    for (const char *offset; (offset = next_word(&rest, '"'));) {
        void *own = (void *)(kernel.data + strtoul(offset, NULL, 10));
        const char *name = next_word(&rest, '"');
        if (strcmp(name, "=") == 0)
            declare_option(own);
        else
            declare_policy(own, name);
    }
}
