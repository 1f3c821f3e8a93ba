/* There are two sets of tables, and both have the shape of page tables. names[] gives the name of
 * the page at each address of each space. user_counts[] gives the number of spaces that have the
 * page of each name. */
#include "mm/exact/names.h"
#include "mm/kernel_memory.h"
#include "mm/observe/events.h"
#include "mm/space/directories.h"

#define TAGS           (1 << (32 - PAGE_NUMBER_BITS))
#define SPARE_TAGS     64
#define FIRST_NUMBERED ((MAX_PROCESSES + SPARE_TAGS) << PAGE_NUMBER_BITS)

uint32_t name_table_pages;
static pte_t *names[TAGS], *user_counts[TAGS];
static page_t next_numbered = FIRST_NUMBERED; /* all the numbered names below it are in use */

static uint32_t *make_entry(pte_t **directory, uint32_t address)
{
    uint32_t before = kernel_pages_in_use;
    if (!*directory)
        *directory = kernel_page_allocate();
    uint32_t *entry = *directory ? find_or_make_pte(*directory, address) : NULL;
    name_table_pages += kernel_pages_in_use - before;
    return entry;
}

/* The name must already be in use. */
static uint32_t *users_of(page_t name)
{
    return find_pte(user_counts[name >> PAGE_NUMBER_BITS], name << PAGE_SHIFT);
}

#define for_each_name(name, address, owner, start, end)                                            \
    if (names[(owner)->number])                                                                    \
        for_each_pte (name, address, &(struct space){.directory = names[(owner)->number]}, start,  \
                      end)

page_t name_at(const struct space *space, uint32_t address)
{
    const page_t *name = names[space->number] ? find_pte(names[space->number], address) : NULL;
    return name ? *name : 0;
}

/* Returns the first of this page's possible names that is not in use, or 0 if memory has run out.
 */
static page_t unused_name(const struct space *space, uint32_t address)
{
    for (uint32_t i = 0; i <= SPARE_TAGS; i++) {
        uint32_t tag = i == 0 ? space->number : MAX_PROCESSES + i - 1;
        const uint32_t *users = make_entry(&user_counts[tag], address);
        if (!users || !*users)
            return users ? tag << PAGE_NUMBER_BITS | address >> PAGE_SHIFT : 0;
    }
    for (; next_numbered >> PAGE_NUMBER_BITS < FIRST_FILE_NUMBER; next_numbered++) {
        const uint32_t *users = make_entry(&user_counts[next_numbered >> PAGE_NUMBER_BITS],
                                           next_numbered << PAGE_SHIFT);
        if (!users || !*users)
            return users ? next_numbered : 0;
    }
    return 0;
}

/* Returns whether that was the name's last user. */
static bool release(page_t name)
{
    if (--*users_of(name) > 0)
        return false;
    if (name >= FIRST_NUMBERED)
        next_numbered = MIN(next_numbered, name);
    return true;
}

page_t name_afresh(const struct space *space, uint32_t address)
{
    page_t *name = make_entry(&names[space->number], address);
    page_t fresh = name ? unused_name(space, address) : 0;
    if (!fresh)
        return 0;
    if (*name)
        release(*name);
    *users_of(fresh) = 1;
    return *name = fresh;
}

bool name_is_shared(page_t name)
{
    return name && *users_of(name) > 1;
}

bool names_share(const struct space *parent, struct space *child)
{
    for_each_name (name, address, parent, 0, KERNEL_BASE) {
        page_t *copy = make_entry(&names[child->number], address);
        if (!copy || !find_or_make_pte(child->directory, address))
            return false;
        *copy = *name;
        ++*users_of(*name);
    }
    return true;
}

bool names_move(const struct space *space, uint32_t start, uint32_t end, uint32_t target)
{
    for_each_name (name, address, space, start, end)
        if (!make_entry(&names[space->number], target + (address - start)))
            return false;
    for_each_name (name, address, space, start, end) {
        *find_pte(names[space->number], target + (address - start)) = *name;
        *name = 0;
    }
    return true;
}

void names_forget(const struct space *space, uint32_t start, uint32_t end, void (*gone)(page_t))
{
    for_each_name (name, address, space, start, end) {
        if (release(*name))
            gone(*name);
        *name = 0;
    }
}
