/* If a part of a module cannot be made into a file, the kernel says why, and how to correct it. */
#include "boot/modules.h"
#include "kernel/files/modules.h"
#include "lib/output.h"
#include "lib/string.h"

#define NAME_SIZE 16

/* Recognises formats that people may use by mistake, instead of an archive that we can read. */
static const char *other_packing(const uint8_t *bytes, size_t size)
{
    static const struct {
        const char *magic, *description;
    } packings[] = {
        {"\x1f\x8b", "compressed by gzip"},          {"\xfd\x37zXZ", "compressed by xz"},
        {"\x28\xb5\x2f\xfd", "compressed by zstd"},  {"BZh", "compressed by bzip2"},
        {"\xc7\x71", "in cpio's old binary format"}, {"\x71\xc7", "in cpio's old binary format"},
        {"070707", "in cpio's old odc format"},
    };
    for (size_t i = 0; i < COUNT_OF(packings); i++) {
        size_t length = strlen(packings[i].magic);
        if (size >= length && memcmp(bytes, packings[i].magic, length) == 0)
            return packings[i].description;
    }
    return NULL;
}

static void add_archive(const char *name, const uint8_t *bytes, size_t size)
{
    struct cpio_reader reader = {bytes, size};
    struct cpio_entry file;
    for (enum cpio_step step; (step = cpio_next(&reader, &file)) != CPIO_END;) {
        if (step == CPIO_FILE) {
            files_add(file);
        } else if (step == CPIO_DEAD_LINK) {
            print("trap14: %s is left out: it is a symbolic link, and not to a file in %s\n",
                  file.name, name);
        } else if (step == CPIO_FOREIGN) {
            const char *packing = other_packing(bytes + reader.offset, size - reader.offset);
            bad_input("what follows the cpio archive in %s, from byte %u, is %s: pack it with "
                      "cpio -o -H newc alone",
                      name, (unsigned)reader.offset, packing ? packing : "not another archive");
        } else {
            bad_input("the cpio archive %s is damaged or cut short at byte %u", name,
                      (unsigned)reader.offset);
        }
    }
}

void module_add(unsigned position, const char *name, const uint8_t *bytes, size_t size)
{
    bool nameless = !*name;
    if (nameless) {
        char *numbered = allocate(NAME_SIZE, 1);
        format(numbered, NAME_SIZE, "module%u", position);
        name = numbered;
    }
    if (is_cpio(bytes, size)) {
        add_archive(name, bytes, size);
        return;
    }

    if (nameless)
        print("trap14: a boot module came with no name, so it is the file %s. GRUB passes only "
              "the words after the path: write module /boot/NAME NAME\n",
              name);
    const char *packing = other_packing(bytes, size);
    if (packing)
        print("trap14: %s is %s, so it stays one file. To unpack, the kernel needs what "
              "cpio -o -H newc writes\n",
              name, packing);
    files_add((struct cpio_entry){name, bytes, size});
}
