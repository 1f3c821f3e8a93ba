/* A boot module becomes a file when its name is first looked up. */
#include "kernel/files/folder.h"
#include "kernel/files/modules.h"
#include "kernel/syscall/linux.h"
#include "lib/string.h"
#include "mm/file/pager.h"

static const struct {
    const char *name;
    struct node node;
} fixed_names[] = {
    {TOP_FOLDER, {NODE_FOLDER, .folder = TOP_FOLDER}},
    {"tmp", {NODE_FOLDER, .folder = "tmp/"}},
    {"tmp/", {NODE_FOLDER, .folder = "tmp/"}},
    {"dev/shm", {NODE_FOLDER, .folder = "dev/shm/"}},
    {"dev/shm/", {NODE_FOLDER, .folder = "dev/shm/"}},
    {"dev/null", {NODE_NULL}},
    {"dev/zero", {NODE_ZERO}},
};

static bool became_a_file[MAX_BOOT_FILES + 1];

/* The name ends in a slash. The top folder has no parent, so that no name can lead outside it. */
static bool has_parent(const char *name)
{
    for (size_t i = 0; *name && i < COUNT_OF(fixed_names); i++)
        if (strncmp(fixed_names[i].name, name, strlen(name)) == 0)
            return true;
    return false;
}

int32_t folder_resolve(const char *folder, const char *path, char name[PATH_SIZE])
{
    size_t length = format(name, PATH_SIZE, "%s", folder);
    while (*path) {
        const char *slash = strchr(path, '/');
        size_t size = slash ? (size_t)(slash - path) : strlen(path);
        size_t with_slash = slash ? size + 1 : size;
        if (size == 2 && path[0] == '.' && path[1] == '.') {
            if (!has_parent(name))
                return -ENOENT;
            name[length - 1] = '\0';
            length = (size_t)(base_name(name) - name);
        } else if (size > LONGEST_NAME || length + with_slash >= PATH_SIZE) {
            return -ENAMETOOLONG;
        } else if (size > 1 || (size == 1 && path[0] != '.')) {
            memcpy(name + length, path, with_slash);
            length += with_slash;
        }
        name[length] = '\0';
        path += with_slash;
    }
    return 0;
}

/* Whether the name is in a folder where programs may create files. */
static bool is_in_writable_folder(const char *name)
{
    size_t length = (size_t)(base_name(name) - name);
    for (size_t i = 0; i < COUNT_OF(fixed_names); i++) {
        const char *folder = fixed_names[i].node.folder;
        if (folder && strlen(folder) == length && strncmp(folder, name, length) == 0)
            return true;
    }
    return false;
}

static int32_t add_file(const char *name, const struct cpio_entry *module, struct node *made)
{
    struct file *file = file_create(module ? module->data : NULL, module ? module->size : 0);
    if (!file)
        return -ENOSPC;
    format(file->name, sizeof file->name, "%s", name);
    file->module = module ? module->name : NULL;
    file->changed = !module;
    file->mode = file_is_read_only(file) ? 0555 : 0755;
    file->linked = true;
    file_close(file);
    *made = (struct node){NODE_FILE, file};
    return 0;
}

static int32_t look_up(const char *name, struct node *found)
{
    for_each_file (file) {
        if (file->linked && strcmp(file->name, name) == 0) {
            *found = (struct node){NODE_FILE, file};
            return 0;
        }
    }
    const struct cpio_entry *module = file_find(name);
    if (module && !became_a_file[file_number(module)]) {
        int32_t error =
            strlen(name) < FILE_NAME_SIZE ? add_file(name, module, found) : -ENAMETOOLONG;
        became_a_file[file_number(module)] = !error;
        return error;
    }
    for (size_t i = 0; i < COUNT_OF(fixed_names); i++) {
        if (strcmp(fixed_names[i].name, name) == 0) {
            *found = fixed_names[i].node;
            return 0;
        }
    }
    *found = (struct node){NODE_PROC};
    return proc_find(name, &found->proc) ? 0 : -ENOENT;
}

/* Whether the name uses a file as a folder, as "notes.txt/a" does. */
static bool passes_through_a_file(const char *name)
{
    char start[FILE_NAME_SIZE];
    struct node node;
    for (const char *slash = strchr(name, '/'); slash; slash = strchr(slash + 1, '/')) {
        format(start, sizeof start, "%.*s", (int)(slash - name), name);
        if (look_up(start, &node) == 0 && node.kind != NODE_FOLDER)
            return true;
    }
    return false;
}

int32_t folder_find(const char *name, struct node *found)
{
    int32_t error = look_up(name, found);
    if (error == -ENOENT && !is_in_writable_folder(name) && passes_through_a_file(name))
        return -ENOTDIR;
    return error;
}

int32_t folder_create(const char *name, uint32_t mode, struct node *made)
{
    int32_t error = is_in_writable_folder(name) ? add_file(name, NULL, made) : -ENOENT;
    if (!error)
        made->file->mode = mode;
    return error;
}

bool file_is_read_only(const struct file *file)
{
    return file->module && !is_in_writable_folder(file->module);
}

static int32_t find_removable(const char *name, struct file **file)
{
    struct node node;
    int32_t error = folder_find(name, &node);
    if (error)
        return error;
    *file = node.file;
    if (!node.file)
        return node.kind == NODE_FOLDER ? -EISDIR : -EPERM;
    return file_is_read_only(node.file) ? -EROFS : 0;
}

static void unlink_file(struct file *file)
{
    file->linked = false;
    file_free_if_unused(file);
}

int32_t folder_remove(const char *name)
{
    struct file *file;
    int32_t error = find_removable(name, &file);
    if (!error)
        unlink_file(file);
    return error;
}

int32_t folder_rename(const char *from, const char *to)
{
    struct file *file, *replaced = NULL;
    int32_t error = find_removable(from, &file);
    if (error)
        return error;
    error = find_removable(to, &replaced);
    if (error == -ENOENT && is_in_writable_folder(to))
        error = 0;
    if (error || replaced == file)
        return error;
    if (replaced)
        unlink_file(replaced);
    format(file->name, sizeof file->name, "%s", to);
    return 0;
}

int32_t folder_allows_exec(const char *name)
{
    const struct cpio_entry *module = file_find(name);
    struct node node;
    if (module && !became_a_file[file_number(module)])
        return 0;
    int32_t error = folder_find(name, &node);
    if (error)
        return module ? error : 0; /* it may still be a bundled program's name */
    bool is_module = module && node.file && node.file->module == module->name;
    return is_module && !node.file->changed && (node.file->mode & 0111) ? 0 : -EACCES;
}

void folder_remove_all(void)
{
    for_each_file (file)
        unlink_file(file);
}
