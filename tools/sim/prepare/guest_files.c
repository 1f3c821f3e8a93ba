/* Reads the host's files, and writes the archive that carries them into the guest. */
#include "tools/sim/prepare/guest_files.h"
#include "lib/output.h"
#include "lib/string.h"
#include "tools/sim/trace/output_file.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#define READ_ONLY_FILE 0100555
#define BLOCK          65536

static struct guest_file {
    struct cpio_entry entry;
    struct guest_file *next;
} * files;

static unsigned file_count;
static size_t bytes_left = (size_t)MOST_FILES_MIB << 20;

static _Noreturn void refuse_size(const char *path)
{
    bad_input("%s is too large: the guest's files may take %d MiB", path, MOST_FILES_MIB);
}

struct cpio_entry host_file_read(const char *path)
{
    struct stat facts;
    FILE *stream = fopen(path, "rb");
    if (!stream || fstat(fileno(stream), &facts) != 0)
        bad_input("cannot read %s: %s", path, strerror(errno));
    if ((uint64_t)facts.st_size > bytes_left)
        refuse_size(path);

    /* A pipe does not tell its size, so the buffer may have to grow. */
    uint8_t *data = NULL;
    size_t size = 0;
    for (size_t room = (size_t)facts.st_size + BLOCK; !feof(stream); room *= 2) {
        room = MIN(room, bytes_left + 1);
        uint8_t *larger = realloc(data, room);
        if (!larger)
            bad_input("there is not enough memory to read %s", path);
        data = larger;
        size += fread(data + size, 1, room - size, stream);
        if (ferror(stream))
            bad_input("cannot read %s: %s", path, strerror(errno));
        if (size > bytes_left)
            refuse_size(path);
    }
    fclose(stream);
    return (struct cpio_entry){.data = data, .size = size};
}

bool host_file_exists(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0;
}

bool is_regular_file(const char *path)
{
    struct stat facts;
    return stat(path, &facts) == 0 && S_ISREG(facts.st_mode);
}

const char *last_component(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* Returns the link that leads to the file, or else the one at the end of the list. */
static struct guest_file **find(const char *name)
{
    struct guest_file **link = &files;
    while (*link && strcmp((*link)->entry.name, name) != 0)
        link = &(*link)->next;
    return link;
}

const struct cpio_entry *guest_file_add(const char *name, struct cpio_entry file)
{
    struct guest_file **link = find(name);
    if (!*link) {
        *link = allocate(1, sizeof **link);
        (*link)->entry = (struct cpio_entry){name, file.data, file.size};
        bytes_left -= MIN(file.size, bytes_left);
        file_count++;
    } else if ((*link)->entry.size != file.size ||
               memcmp((*link)->entry.data, file.data, file.size) != 0) {
        bad_input("two different files would both be '%s' in the guest: rename one", name);
    }
    return &(*link)->entry;
}

const struct cpio_entry *guest_file_named(const char *name)
{
    const struct guest_file *file = *find(name);
    return file ? &file->entry : NULL;
}

unsigned guest_file_count(void)
{
    return file_count;
}

/* The name and the contents are each padded, so that what follows starts at a multiple of 4. */
static void write_entry(struct output_file archive, unsigned inode, unsigned mode,
                        struct cpio_entry entry)
{
    static const char zeroes[4];
    char header[128];
    size_t name_size = strlen(entry.name) + 1, length = format(header, sizeof header, "070701");
    /* inode, mode, user, group, links, time, size, four device numbers, name size, checksum */
    size_t fields[] = {inode, mode, 0, 0, 1, 0, entry.size, 0, 0, 0, 0, name_size, 0};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        length += format(header + length, sizeof header - length, "%08x", (unsigned)fields[i]);
    output_write(archive, header, length);
    output_write(archive, entry.name, name_size);
    output_write(archive, zeroes, -(length + name_size) % 4);
    output_write(archive, entry.data, entry.size);
    output_write(archive, zeroes, -entry.size % 4);
}

void guest_files_write(const char *path)
{
    struct output_file archive = output_create(path);
    unsigned inode = 0;
    for (const struct guest_file *file = files; file; file = file->next)
        write_entry(archive, ++inode, READ_ONLY_FILE, file->entry);
    write_entry(archive, 0, 0, (struct cpio_entry){"TRAILER!!!", (const uint8_t *)"", 0});
    output_close(archive);
}
